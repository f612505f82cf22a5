// --barriers: files of faults, walls and shores.
import { WGS84 } from '../../io/crs.js';
import { readShapes, type Shapes } from '../../io/index.js';
import type { FileFlags } from './file-flags.js';
import type { SampleFile } from './input.js';
import { forOtherFiles, openWith } from './open.js';

/** The lines and polygons of all the files, in the samples' coordinates. */
export async function readBarriers(
  flags: FileFlags & { barriers?: string[] },
  { samples, crs = samples.geographic ? WGS84 : undefined }: SampleFile,
): Promise<Shapes | undefined> {
  if (!flags.barriers) return undefined;
  const files: Shapes[] = [];
  for (const path of flags.barriers)
    files.push(await openWith((bytes, options) => readShapes(bytes, { ...options, crs }), path, forOtherFiles(flags)));
  return { type: 'FeatureCollection', features: files.flatMap(({ features }) => features) };
}
