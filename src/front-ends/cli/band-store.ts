// Where results wait to be written. Formats take them in different orders, some more than once.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { AquifoldError } from '../../index.js';
import type { Band, Results } from '../../io/index.js';

/** More numbers than this (128 MB) wait on disk. */
const MOST_IN_MEMORY = 1 << 24;

export interface BandStore {
  put(start: number, bands: readonly Band[]): void;
  readonly results: Pick<Results, 'bands' | 'read'>;
}

function inMemory(bands: readonly Band[], count: number): BandStore {
  const whole = bands.map((band) => ({ ...band, values: new Float64Array(count) }));
  return {
    put: (start, part) => part.forEach(({ values }, index) => whole[index].values.set(values!, start)),
    results: { bands: whole },
  };
}

function onDisk(bands: readonly Band[], count: number, folder: string): BandStore {
  const explaining = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      const size = `${Math.ceil((8 * bands.length * count) / 1e6)} MB`;
      const message = `Cannot keep ${size} of results in ${folder} until they are written: ${(error as Error).message}.`;
      throw new AquifoldError('invalid-file', message, { cause: error });
    }
  };
  const file = explaining(() => {
    const own = mkdtempSync(join(folder, '.aquifold-'));
    const opened = openSync(join(own, 'results'), 'w+', 0o600);
    const remove = (): void => rmSync(own, { recursive: true, force: true });
    // A file without a name goes with the process, however that ends. Some systems remove no open file.
    try {
      remove();
    } catch {
      process.once('exit', () => (closeSync(opened), remove()));
    }
    return opened;
  });
  const move = (direction: typeof readSync, values: Float64Array, band: number, start: number): Float64Array =>
    explaining(() => {
      for (let done = 0, moved; done < values.byteLength; done += moved) {
        moved = direction(file, values, done, values.byteLength - done, 8 * (band * count + start) + done);
        if (moved === 0) throw new Error('the file ended early');
      }
      return values;
    });
  return {
    put: (start, part) =>
      part.forEach(({ values }, band) => move(writeSync as typeof readSync, Float64Array.from(values!), band, start)),
    results: {
      bands: bands.map(({ values: _, ...band }) => band),
      read: (start, end) => bands.map((_, band) => move(readSync, new Float64Array(end - start), band, start)),
    },
  };
}

/** For `count` values of each band. Many wait beside the output, since the temporary folder is often in memory. */
export function storeBands(bands: readonly Band[], count: number, outputs: readonly string[] = []): BandStore {
  if (bands.length * count <= MOST_IN_MEMORY) return inMemory(bands, count);
  const file = outputs.find((name) => name !== '-' && (statSync(name, { throwIfNoEntry: false })?.isFile() ?? true));
  return onDisk(bands, count, file === undefined ? tmpdir() : dirname(file));
}
