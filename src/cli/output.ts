import type { Column, Points } from '../index.js';
import { encodeResults, type Results } from '../io/index.js';
import { checkWritable, print, writeFiles } from './files.js';
import type { OutputFlags } from './flags.js';
import { note } from './messages.js';

/** Call this before the work: it refuses an output that cannot be written or cannot hold these targets. */
export async function checkOutput(flags: OutputFlags, place: Omit<Results, 'bands'>): Promise<void> {
  for (const name of flags.output ?? []) {
    await checkWritable(name);
    await encodeResults({ ...place, bands: [{ name: 'estimate' }], read: () => [] }, name);
  }
}

/** What pictures and reports show beside the results. Other formats pass over it. */
export interface Presentation {
  /** What was estimated, such as "zinc". */
  title?: string;
  samples?: Points & { values?: Column };
}

/** Writes to each -o file in the format of its extension, or else prints CSV. */
export async function writeResults(
  results: Results,
  flags: OutputFlags,
  presentation: Presentation = {},
): Promise<void> {
  void presentation;
  if (!flags.output) return print((await encodeResults(results, '.csv'))[0].chunks);
  const files = (await Promise.all(flags.output.map((name) => encodeResults(results, name)))).flat();
  await writeFiles(files);
  note(`Wrote ${files.map((file) => file.name).join(', ')}`);
}
