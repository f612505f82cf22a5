// Any file that a flag names, read under the command's flags.
import { existsSync } from 'node:fs';
import { AquifoldError, loadModel, type AnyModel, type Warning } from '../../index.js';
import { flagOf } from '../../io/read-csv.js';
import { FORMAT_OPTIONS, READ_KEYS, type ReadOptions } from '../../io/source.js';
import { isTable, partsOf } from '../../io/table.js';
import { nameOf, readBytes, sidecarsOf } from './files.js';
import type { FileFlags, SampleFlags } from './file-flags.js';
import { printWarnings } from './messages.js';

const MAX_MODEL_BYTES = 2_000_000_000;

export async function openSavedModel(path: string): Promise<AnyModel> {
  const bytes = await readBytes(path, MAX_MODEL_BYTES);
  try {
    return loadModel(bytes);
  } catch (error) {
    throw error instanceof AquifoldError ? new AquifoldError(error.code, `${nameOf(path)}: ${error.message}`) : error;
  }
}

/** The bytes and reading options of a file. "book.xlsx#Wells" picks a sheet, and "site.gpkg#wells" a layer. */
export async function openFile(given: string, flags: FileFlags): Promise<[Uint8Array, ReadOptions]> {
  const [, path = given, sheet = flags.sheet] = (!existsSync(given) && /^(.*?\.\w+)#(.+)$/.exec(given)) || [];
  const options = Object.fromEntries(
    Object.entries(flags).filter(([key]) => READ_KEYS.includes(key) && key !== 'name'),
  );
  return [await readBytes(path), { ...options, sheet, sidecars: await sidecarsOf(path), name: nameOf(given) }];
}

/** Flags that describe a layout or choose rows are about the command's main file. The rest also hold for its other files. */
export function forOtherFiles(flags: FileFlags): FileFlags {
  const { separator, header, sheet, exclude, where, date, locations, join, ...others } = flags as SampleFlags;
  return others;
}

/** For each flag that holds for all files, why it had no effect on any so far, or null once it had one. */
const idle = new Map<string, Warning | null>();
const SHARED_FLAGS = FORMAT_OPTIONS.filter((option) => option in forOtherFiles({ [option]: true }));

/** Holds back the warnings about such flags until the command ends, since a later file may need them. */
function withoutIdleFlags(options: ReadOptions, warnings: readonly Warning[]): Warning[] {
  const held = SHARED_FLAGS.filter((option) => options[option] !== undefined).map((option) => {
    if (idle.size === 0)
      process.once(
        'beforeExit',
        () => process.exitCode || printWarnings([...idle.values()].flatMap((each) => each ?? [])),
      );
    const found = warnings.find(
      ({ code, message }) => code === 'no-effect' && message.includes(`: ${flagOf(option)} `),
    );
    if (!found || !idle.has(option)) idle.set(option, found ?? null);
    return found;
  });
  return warnings.filter((warning) => !held.includes(warning));
}

/** Reads a file with one of the readers. Its warnings are printed as they arise, with their lines. */
export async function openWith<Content extends object>(
  read: (bytes: Uint8Array, options: ReadOptions) => Promise<Content>,
  path: string,
  flags: FileFlags,
): Promise<Content> {
  const [bytes, options] = await openFile(path, flags);
  let opened: Content | undefined = undefined;
  const show = (warning: Warning): void =>
    printWarnings([warning], isTable(opened) ? { ...opened, lines: partsOf(opened).source.lines! } : undefined);
  const early: Warning[] = [];
  try {
    opened = await read(bytes, { ...options, onWarning: (warning) => (opened ? show(warning) : early.push(warning)) });
  } finally {
    // A guess at the encoding or the header may be why reading failed.
    withoutIdleFlags(options, early).forEach(show);
  }
  return opened;
}
