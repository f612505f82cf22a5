// The part of the world in which a model is drawn.
import type { Edges } from '../../../bindings/space.js';
import { hullRows } from '../../core/hull.js';
import { edgesOf, type Mask } from '../../core/mask.js';
import { boxAround, copiesOn, uOf, vOf, type Box, type Pixels } from './mercator.js';
import type { Placement } from './placement.js';
import { cos, hypot, sin } from './trigonometry.js';

/** What lies inside the outline, if there is one, and also within reach of one of the centers, if there are any. */
export interface Area {
  readonly box: Box;
  /** The samples' typical distance from each other. */
  readonly spacing: number;
  readonly outline?: Edges;
  readonly near?: { readonly centers: readonly number[][]; readonly reach: number };
}

/** In spacings: how far the area reaches past the samples' hull, and into a gap among them. */
const MARGIN = 0.7;
const REACH = 3;
const CORNER_STEPS = 32;
/** About 400 m: the spacing that a lone sample is given. */
const LONE_SPACING = 1e-5;
const WORLD: Box = { left: 0, top: 0, right: 1, bottom: 1 };

function hullOf(u: ArrayLike<number>, v: ArrayLike<number>): number[][] {
  return hullRows(u, v).map((row) => [u[row], v[row]]);
}

function widened(hull: number[][], margin: number): number[][] {
  const angles = Array.from({ length: CORNER_STEPS }, (_, step) => (2 * Math.PI * step) / CORNER_STEPS);
  const [u, v] = [cos, sin].map((ratio, axis) =>
    hull.flatMap((corner) => angles.map((angle) => corner[axis] + margin * ratio(angle))),
  );
  return hullOf(u, v);
}

/** One sample from each square of this size. */
function thinned({ u, v }: Placement, size: number): number[][] {
  const kept = new Map<string, number[]>();
  u.forEach((across, i) => kept.set(`${Math.floor(across / size)} ${Math.floor(v[i] / size)}`, [across, v[i]]));
  return [...kept.values()];
}

function within(outline: Edges): Pick<Area, 'box' | 'outline'> {
  const [u, v] = [0, 1].map((axis) => outline.ends.filter((_, i) => i % 2 === axis));
  return { outline, box: boxAround(u, v) };
}

/** Without a mask: the samples' hull with a margin, less any wide gaps among them. False is everywhere. */
export function areaOf(placement: Placement, mask: Mask | false | undefined): Area {
  const { u, v, table } = placement;
  const hull = hullOf(u, v);
  const { left, top, right, bottom } = boxAround(u, v);
  const extent = Math.max(right - left, bottom - top);
  const surface = hull.reduce((sum, [a, b], i) => {
    const [c, d] = hull.at(i - 1)!;
    return sum + ((c - a) * (b + d - 2 * top)) / 2;
  }, 0);
  const spacing = Math.max(Math.sqrt(Math.abs(surface) / u.length), extent / u.length) || LONE_SPACING;
  if (mask === false) return { spacing, box: table?.box ?? WORLD };
  if (mask === 'hull') return { spacing, ...within(edgesOf(widened(hull, 1e-6 * spacing), false)) };
  if (mask !== undefined) {
    const { ends, polygons } = edgesOf(mask, true);
    return { spacing, ...within({ polygons, ends: ends.map((degrees, i) => (i % 2 ? vOf : uOf)(degrees)) }) };
  }
  const reach = Math.max(REACH * spacing, extent / 40);
  const near = { centers: thinned(placement, reach / 4), reach };
  // Samples all round the globe have no hull.
  if (right - left + reach >= 1) return { spacing, near, box: boxAround(u, v, reach) };
  return { spacing, near, ...within(edgesOf(widened(hull, MARGIN * spacing), false)) };
}

type Paint = (row: number, from: number, to: number) => void;

/** The rows whose middles lie from `top` up to `bottom`. */
function rowsBetween({ top, step, size }: Pixels, from: number, to: number): number[] {
  return [from, to].map((v) => Math.max(0, Math.min(size, Math.ceil((v - top) / step - 0.5))));
}

function paintPolygons({ ends, polygons }: Edges, pixels: Pixels, paint: Paint): void {
  const crossings = new Map<number, number[]>();
  polygons.forEach((polygon, edge) => {
    const [u1, v1, u2, v2] = [ends[4 * edge], ends[4 * edge + 1], ends[4 * edge + 2], ends[4 * edge + 3]];
    const [first, last] = rowsBetween(pixels, Math.min(v1, v2), Math.max(v1, v2));
    for (let row = first; row < last; row++) {
      if (!crossings.has(row)) crossings.set(row, []);
      crossings.get(row)!.push(u1 + ((u2 - u1) * (pixels.top + (row + 0.5) * pixels.step - v1)) / (v2 - v1));
    }
    if (polygons[edge + 1] === polygon) return;
    for (const [row, found] of crossings) {
      found.sort((a, b) => a - b);
      for (let i = 0; i < found.length; i += 2) paint(row, found[i], found[i + 1]);
    }
    crossings.clear();
  });
}

function paintDiscs({ centers, reach }: Required<Area>['near'], pixels: Pixels, paint: Paint): void {
  const radius = (pixels.size * pixels.step) / 2;
  for (const [u, v] of centers) {
    const [across, down] = [Math.abs(u - pixels.left - radius), Math.abs(v - pixels.top - radius)];
    if (Math.max(across, down) > reach + radius) continue;
    const [first, last] = rowsBetween(pixels, v - reach, v + reach);
    for (let row = first; row < last; row++) {
      const half = Math.sqrt(Math.max(0, reach ** 2 - (pixels.top + (row + 0.5) * pixels.step - v) ** 2));
      paint(row, u - half, u + half);
    }
    if (hypot(across + radius, down + radius) < reach) return;
  }
}

/** 1 for each pixel whose middle is in the area, row by row from the top. */
export function coverageOf({ box, outline, near }: Area, pixels: Pixels): Uint8Array {
  const { size, step } = pixels;
  const copies = copiesOn(box, pixels);
  const painted = <Shape>(
    shape: Shape | undefined,
    draw: (shape: Shape, on: Pixels, paint: Paint) => void,
  ): Uint8Array => {
    const inside = new Uint8Array(size * size).fill(shape || copies.length === 0 ? 0 : 1);
    for (const copy of shape ? copies : []) {
      const columnOf = (u: number): number => Math.max(0, Math.min(size, Math.ceil((u - copy.left) / step - 0.5)));
      draw(shape!, copy, (row, from, to) => inside.fill(1, size * row + columnOf(from), size * row + columnOf(to)));
    }
    return inside;
  };
  const [covered, reached] = [painted(outline, paintPolygons), painted(near, paintDiscs)];
  for (let i = 0; i < covered.length; i++) covered[i] &= reached[i];
  return covered;
}
