// One hole's rows as a log: in order, and with every depth in at most one interval.
import { rounded } from '../../core/errors.js';
import type { Material } from './materials.js';
import { lineOf, type Origin, type Report } from './problems.js';

export interface DescribedInterval extends Material {
  /** Vertical depths below the collar. */
  readonly top: number;
  readonly bottom: number;
  /** In the file, from 1. */
  readonly line: number;
}

export interface IntervalRow extends Origin {
  readonly top: number;
  readonly bottom: number;
  readonly material: Material;
}

/** Depths are kept to a millionth of their unit, so that 0.1 + 0.2 meets 0.3. */
const snap = (depth: number): number => Math.round(depth * 1e6) / 1e6 + 0;
const range = (top: number, bottom: number): string => `${rounded(top, 7)} to ${rounded(bottom, 7)}`;

function mend(hole: string, row: IntervalRow, report: Report): IntervalRow[] {
  let [top, bottom] = [snap(row.top), snap(row.bottom)];
  const found = range(top, bottom);
  if (Number.isNaN(top + bottom) || top === bottom) {
    report(top === bottom ? 'zero-thickness' : 'no-depth', hole, row, top === bottom ? found : '');
    return [];
  }
  if (top > bottom) {
    report('reversed-interval', hole, row, found);
    [top, bottom] = [bottom, top];
  }
  if (top < 0) report('above-collar', hole, row, found);
  return bottom > 0 ? [{ ...row, top: Math.max(top, 0), bottom }] : [];
}

/** Gives each stretch between two neighboring depths to the best of the rows that cover it. */
function shareOut(rows: readonly IntervalRow[]): DescribedInterval[] {
  const depths = [...new Set(rows.flatMap(({ top, bottom }) => [top, bottom]))].sort((a, b) => a - b);
  const positions = new Map(depths.map((depth, index) => [depth, index]));
  const unknown = ({ material }: IntervalRow): number =>
    Number(material.conductive === null && !material.rock) + Number(!material.facies && !material.unit);
  const thickness = (row: IntervalRow): number => snap(row.bottom - row.top);
  const ranked = [...rows].sort((a, b) => unknown(a) - unknown(b) || thickness(a) - thickness(b) || a.top - b.top);
  const extentOf = ({ top, bottom }: IntervalRow, conductive: boolean | null): string =>
    `${top} ${bottom} ${conductive}`;
  const claims = new Set(rows.map((row) => extentOf(row, row.material.conductive)));

  const owners = new Array<IntervalRow | undefined>(depths.length);
  // For each stretch, a later one that may be free. Following and shortening these keeps nested rows from taking long.
  const skips = Int32Array.from(depths, (_, index) => index);
  const nextFree = (index: number): number => {
    while (skips[index] !== index) index = skips[index] = skips[skips[index]];
    return index;
  };
  for (const row of ranked) {
    for (let i = nextFree(positions.get(row.top)!); i < positions.get(row.bottom)!; i = nextFree(i)) {
      owners[i] = row;
      skips[i] = i + 1;
    }
  }

  const intervals: DescribedInterval[] = [];
  for (let start = 0, end = 1; end < depths.length; end++) {
    const row = owners[start];
    if (owners[end] === row) continue;
    if (row) {
      const { conductive, description, unit } = row.material;
      const disputed = conductive !== null && claims.has(extentOf(row, !conductive));
      const material = disputed ? { conductive: null, soil: '(disputed)', description, unit } : row.material;
      intervals.push({ top: depths[start], bottom: depths[end], ...material, line: lineOf(row) });
    }
    start = end;
  }
  return intervals;
}

export function resolveIntervals(hole: string, given: readonly IntervalRow[], report: Report): DescribedInterval[] {
  const rows = given.flatMap((row) => mend(hole, row, report));
  const misplaced = rows.find((row, index) => index > 0 && row.top < rows[index - 1].top);
  if (misplaced) report('unsorted-rows', hole, misplaced, range(misplaced.top, misplaced.bottom));
  let deepest: IntervalRow | undefined;
  for (const row of rows.sort((a, b) => a.top - b.top || a.bottom - b.bottom)) {
    const reached = deepest?.bottom ?? 0;
    if (row.top > reached) report('gap', hole, row, range(reached, row.top));
    if (row.top < reached)
      report('overlap', hole, row, `${range(row.top, Math.min(reached, row.bottom))}, with line ${lineOf(deepest!)}`);
    if (row.bottom > reached) deepest = row;
  }
  return shareOut(rows);
}
