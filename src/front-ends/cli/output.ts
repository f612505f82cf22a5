// Results to standard output, or to each -o file.
import { describe } from '../../core/errors.js';
import { AquifoldError } from '../../index.js';
import { encodeResults, type OutputFile, type Results } from '../../io/index.js';
import { checkLimit } from '../../io/limits.js';
import { countTargets } from '../../io/results.js';
import { EXTENSIONS_OF_DATA } from '../../io/write-results.js';
import { extensionOf, isPicture, PICTURES } from '../shared/formats.js';
import { colorOf, type ColorFlags } from './colors.js';
import { checkWritable, print, writeFiles } from './files.js';
import type { OutputFlags } from './file-flags.js';
import { eitherOf, note, printWarnings } from './messages.js';
import type { Presentation } from './pictures.js';

export { extensionOf, isPicture, type Presentation };

const FORMATS_OF = {
  levels: ['.geojson', '.json', ...PICTURES],
  isobands: ['.geojson', '.json'],
  nodata: ['.tif', '.tiff', '.nc', '.asc', '.gslib', '.dat', '.out', '.mf6'],
};
/** More than any format with a limit can hold. */
const MAX_CHECKED_BANDS = 70_000;
const MAX_DRAWN = 25_000_000;

const outputsOf = ({ output = [] }: OutputFlags): string[] => [...new Set(output)].filter((name) => name !== '-');

/** Refuses a name that has none of these extensions, or cannot be written. */
export async function checkOutputName(name: string, extensions: readonly string[]): Promise<void> {
  if (!extensions.includes(extensionOf(name))) {
    const message = `The extension of ${describe(name)} picks no format. Use one of ${extensions.join(', ')}.`;
    throw new AquifoldError('invalid-option', message);
  }
  await checkWritable(name);
}

/** Refuses a flag that none of the files would use. */
export function checkFormatFlags(flags: OutputFlags): void {
  const extensions = outputsOf(flags).map(extensionOf);
  for (const flag of ['levels', 'isobands', 'nodata'] as const) {
    if (flags[flag] !== undefined && !FORMATS_OF[flag].some((extension) => extensions.includes(extension)))
      throw new AquifoldError(
        'invalid-option',
        `--${flag} needs -o with a file that uses it: ${eitherOf(FORMATS_OF[flag])}.`,
      );
  }
}

/** For work whose targets are not known beforehand. */
export async function checkOutputNames(flags: OutputFlags): Promise<void> {
  for (const name of outputsOf(flags)) await checkOutputName(name, [...EXTENSIONS_OF_DATA, ...PICTURES]);
  checkFormatFlags(flags);
}

/** Call this before the work: it refuses an output that cannot be written or cannot hold these targets. */
export async function checkOutput(flags: OutputFlags, place: Omit<Results, 'bands'>, bandCount = 1): Promise<void> {
  await checkOutputNames(flags);
  const bands = Array.from({ length: Math.min(bandCount, MAX_CHECKED_BANDS) }, (_, k) => ({ name: `r${k + 1}` }));
  const { nodata, levels, isobands } = flags;
  for (const name of outputsOf(flags)) {
    if (isPicture(name))
      checkLimit(
        `The picture ${name}`,
        countTargets(place.targets),
        MAX_DRAWN,
        'targets',
        'Use larger cells, or .tif.',
      );
    else await encodeResults({ ...place, bands, read: () => [] }, name, { nodata, levels, isobands });
  }
}

/** Writes all the files or none, and says so. */
export async function writeAndTell(files: readonly OutputFile[]): Promise<void> {
  await writeFiles(files);
  for (const { name, notes = [], warnings = [] } of files) {
    note([`Wrote ${name}`, ...notes].join('\n  '));
    printWarnings(warnings);
  }
}

/** Writes to each -o file in the format of its extension. Without one, or with `-o -`, prints CSV. */
export async function writeResults(
  results: Results,
  flags: OutputFlags & ColorFlags,
  presentation: Presentation = {},
  otherFiles: readonly OutputFile[] = [],
): Promise<void> {
  const { nodata, levels, isobands } = flags;
  const files = [...otherFiles];
  for (const name of outputsOf(flags)) {
    if (!isPicture(name)) files.push(...(await encodeResults(results, name, { nodata, levels, isobands })));
    else
      files.push(
        await (
          await import('./pictures.js')
        ).drawResults(results, name, { levels, color: colorOf(flags), ...presentation }),
      );
  }
  // Files come first, because a reader of standard output may end the run early.
  await writeAndTell(files);
  if (!flags.output || flags.output.includes('-')) await print((await encodeResults(results, '.csv'))[0].chunks);
}
