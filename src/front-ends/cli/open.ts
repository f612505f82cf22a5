// Any file that a flag names, read under the command's flags.
import { AquifoldError, loadModel, type AnyModel, type Warning } from '../../index.js';
import type { Raster, ReadOptions, Table } from '../../io/index.js';
import { nameOf, readBytes } from './files.js';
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

/** The bytes and reading options of a file. "book.xlsx#Wells" picks a sheet. */
export async function openFile(given: string, flags: FileFlags): Promise<[Uint8Array, ReadOptions]> {
  const { missing, keepSentinels, belowLimit, decimal, separator, encoding, header, gslibGrid } = flags;
  const [, path = given, sheet = flags.sheet] = /^(.*\.xls[xm])#(.+)$/i.exec(given) ?? [];
  const options = { missing, keepSentinels, belowLimit, decimal, separator, encoding, header, sheet, gslibGrid };
  return [await readBytes(path), { ...options, dateOrder: flags.dateOrder, name: nameOf(given) }];
}

/** Flags that describe a layout or name lines are about the command's main file. The rest also hold for its other files. */
export function forOtherFiles(flags: FileFlags): FileFlags {
  const { separator, header, sheet, exclude, ...others } = flags as SampleFlags;
  return others;
}

/** Reads a file with one of the readers. Its warnings are printed as they arise, with their lines. */
export async function openWith<Content extends Table | Raster>(
  read: (bytes: Uint8Array, options: ReadOptions) => Promise<Content>,
  path: string,
  flags: FileFlags,
): Promise<Content> {
  const [bytes, options] = await openFile(path, flags);
  let opened: Table | Raster | undefined = undefined;
  const show = (warning: Warning): void => printWarnings([warning], opened && 'lines' in opened ? opened : undefined);
  const early: Warning[] = [];
  try {
    opened = await read(bytes, { ...options, onWarning: (warning) => (opened ? show(warning) : early.push(warning)) });
  } finally {
    // A guess at the encoding or the header may be why reading failed.
    early.forEach(show);
  }
  return opened as Content;
}
