// Tables with one depth to a row: point logs, formation tops, and drillers' bottoms.
import { median } from 'd3-array';
import type { Material } from './materials.js';

export const MARKS = ['points', 'tops', 'bottoms'] as const;
export type Marks = (typeof MARKS)[number];

/** Points farther apart than this many usual steps have a gap between them. */
const WIDEST_STEP = 3;
/** The last of a hole's tops has no end, so it gets this share of the log's length: enough to keep its contact. */
const LAST_SHARE = 0.01;

const inOrder = (depths: Float64Array, rows: readonly number[]): number[] =>
  rows.filter((row) => !Number.isNaN(depths[row])).sort((a, b) => depths[a] - depths[b]);
const stepsOf = (depths: Float64Array, rows: readonly number[]): number[] =>
  rows
    .slice(1)
    .map((row, index) => depths[row] - depths[rows[index]])
    .filter((step) => step > 0);

/** `depths` grow downward, whether they are depths or negated elevations. */
export function guessMarks(
  depths: Float64Array,
  holes: readonly number[][],
  materials: readonly Material[],
  elevations: boolean,
): Marks {
  // Tables of coarse fractions give the base of each interval.
  if (!elevations && materials.some(({ fraction }) => fraction !== undefined)) return 'bottoms';
  const logs = holes.map((rows) => inOrder(depths, rows));
  const steps = logs.flatMap((rows) => stepsOf(depths, rows));
  const usual = median(steps) ?? 0;
  const even = steps.filter((step) => Math.abs(step - usual) <= 1e-3 * usual).length > 0.7 * steps.length;
  const names = logs.map((rows) => rows.map((row) => materials[row].unit ?? materials[row].description));
  const repeats = names.flatMap((log) => log.filter((name, index) => name === log[index - 1])).length;
  if (even || repeats > 0.3 * steps.length) return 'points';
  const fromGround = logs.filter(([row]) => depths[row] === 0).length > logs.length / 2;
  const unnamed = materials.filter(({ soil }) => soil === '').length > materials.length / 2;
  return elevations || fromGround || unnamed || materials.some(({ unit }) => unit) ? 'tops' : 'bottoms';
}

/** Tops and bottoms for each row, none of them above `ground`. `ends` has the total depth of each row's hole. */
export function intervalsFromMarks(
  depths: Float64Array,
  holes: readonly number[][],
  marks: Marks,
  ground: number,
  ends?: Float64Array,
): Float64Array[] {
  const [tops, bottoms] = [depths.slice(), depths.slice()];
  const logs = holes.map((rows) => inOrder(depths, rows));
  const siteStep = median(logs.flatMap((rows) => stepsOf(depths, rows))) ?? 1;
  for (const rows of logs) {
    const step = median(stepsOf(depths, rows)) ?? siteStep;
    const halfOf = (distance: number): number => (distance <= WIDEST_STEP * step ? distance : step) / 2;
    rows.forEach((row, index) => {
      const [above, here, below] = [-1, 0, 1].map((offset) => depths[rows[index + offset]]);
      if (marks === 'points') {
        tops[row] = Math.max(here - halfOf(here - above), ground);
        bottoms[row] = here + halfOf(below - here);
      } else if (marks === 'bottoms') tops[row] = above ?? ground;
      else {
        const least = here + LAST_SHARE * (here - depths[rows[0]] || step);
        bottoms[row] = below ?? (ends && ends[row] > here ? ends[row] : least);
      }
    });
  }
  return [tops, bottoms];
}
