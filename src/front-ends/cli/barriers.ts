// --barriers: files of faults, walls and shores.
import { insideMask } from '../../../bindings/space.js';
import { readColumn, rowsWhere } from '../../core/columns.js';
import { edgesOf, type Mask } from '../../core/mask.js';
import { WGS84 } from '../../io/crs.js';
import { readShapes, type Shapes } from '../../io/index.js';
import type { FileFlags } from './file-flags.js';
import type { SampleFile } from './input.js';
import { note } from './messages.js';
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

/** So many samples are enough to find a spit, each looking toward so many neighbors, at so many steps. */
const MOST_SAMPLES = 300;
const NEIGHBORS = 6;
const STEPS = 16;

/** Whether the way between two neighboring samples leaves the mask and comes back. */
function partsNeighbors(mask: Mask, samples: SampleFile['samples']): boolean {
  const [x, y] = [readColumn('x', samples.x), readColumn('y', samples.y!)];
  const { geographic = false } = samples;
  const stride = Math.ceil(x.length / MOST_SAMPLES);
  const rows = [...rowsWhere(x.length, (row) => row % stride === 0 && Number.isFinite(x[row] + y[row]))];
  const pairs = rows.flatMap((from) => {
    const distanceTo = (row: number): number => Math.abs(x[row] - x[from]) + Math.abs(y[row] - y[from]);
    const nearest = [...rows].sort((a, b) => distanceTo(a) - distanceTo(b)).slice(1, NEIGHBORS + 1);
    return nearest.map((to) => [from, to]);
  });
  const [east, north] = [x, y].map((axis) =>
    new Float64Array(pairs.length * (STEPS + 1)).map((_, index) => {
      const [from, to] = pairs[Math.floor(index / (STEPS + 1))];
      return axis[from] + ((axis[to] - axis[from]) * (index % (STEPS + 1))) / STEPS;
    }),
  );
  const inside = insideMask(edgesOf(mask, geographic), east, north, geographic);
  return pairs.some((_, pair) => {
    const way = inside.subarray(pair * (STEPS + 1), (pair + 1) * (STEPS + 1));
    return way[0] && way[STEPS] && way.includes(0);
  });
}

/** A mask only hides cells, though a newcomer may expect a shore to part the samples too. */
export function suggestBarriers(
  flags: { mask?: string; barriers?: string[] },
  { samples }: SampleFile,
  mask?: Mask,
): void {
  if (!mask || mask === 'hull' || flags.barriers || samples.z || !partsNeighbors(mask, samples)) return;
  note(
    `The mask's edge runs between neighboring samples, and estimates reach across it. If it is a shore or a wall, add --barriers ${flags.mask}.`,
  );
}
