// A model laid on the world, and its tiles as shades. Colors come later, so that a worker needs none.
import { AquifoldError } from '../../core/errors.js';
import type { AnyEstimator } from '../../core/method.js';
import type { Points } from '../../core/samples.js';
import { fixSpacing, shadingOf } from '../../plot/spacing.js';
import { extentOf } from '../../plot/ticks.js';
import type { ColorScale } from '../../plot/types.js';
import { coverageOf, type Area } from './area.js';
import { refine } from './lattice.js';
import { copiesOn, type Box, type Pixels } from './mercator.js';
import { coordinatesAt, type Placement } from './placement.js';
import { quantityOf, type Quantity, type ViewOptions, periodOf } from './view.js';

/** A pixel is one byte: 0 where it is clear, and otherwise 1 + the position of its color. */
export const MOST_SHADES = 255;
/** In shades. A blended pixel is then seldom more than one shade from the model's own value. */
const TOLERANCE = 1.5;
/** In pixels. The peak of a sample so close to a tile may reach into it. */
const BESIDE = 8;
/** The colors span the values at a lattice of this side, and beside at most so many samples. */
const PROBED_SIDE = 24;
const PROBED_SAMPLES = 500;

/** All that is needed to color a surface's tiles and to write its legend. */
export interface Appearance {
  readonly show: Quantity['show'];
  /** With its domain or its categories fixed. */
  readonly color: ColorScale;
  /** The least and greatest value that was found, if the colors were fitted to them. */
  readonly extent: readonly number[];
  readonly box: Box;
  readonly spacing: number;
}

export interface Surface extends Pick<Quantity, 'valuesAt'> {
  readonly appearance: Appearance;
  shadesOf(pixels: Pixels): Uint8Array<ArrayBuffer>;
}

export interface Site {
  readonly model: AnyEstimator;
  readonly placement: Placement;
  readonly area: Area;
}

/** Values that stand for the whole map. Those at the samples themselves do not, since a nugget is never seen. */
function probe({ model, placement, area }: Site, quantity: Quantity): ArrayLike<number> {
  const box = area.outline || area.near ? area.box : null;
  const places: number[][] = [];
  if (box) {
    const step = Math.max(box.right - box.left, box.bottom - box.top) / PROBED_SIDE;
    coverageOf(area, { ...box, step, size: PROBED_SIDE }).forEach((covered, i) => {
      if (covered)
        places.push([
          box.left + ((i % PROBED_SIDE) + 0.5) * step,
          box.top + (Math.floor(i / PROBED_SIDE) + 0.5) * step,
        ]);
    });
  }
  for (let i = 0; i < placement.u.length; i += Math.ceil(placement.u.length / PROBED_SAMPLES))
    for (const offset of box ? [0.02] : [0.02, 0.5])
      places.push([placement.u[i] + offset * area.spacing, placement.v[i]]);
  const [u, v] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  const points = coordinatesAt(placement, u, v);
  const [first, last] = periodOf(model) ?? [];
  if (first === undefined) return quantity.valuesAt(points);
  // Steps of the golden ratio spread the places over the whole period.
  return quantity.valuesAt({
    ...points,
    time: u.map((_, i) => first + ((0.618034 * i) % 1) * (last - first)),
  } as Points);
}

function appearanceOf(site: Site, quantity: Quantity, view: ViewOptions): Appearance {
  const { box, spacing } = site.area;
  const color = { spacing: 'auto', ...quantity.color, ...view.color } as const;
  const classes = quantity.color.categories;
  if (!classes) {
    const values = color.domain && color.spacing !== 'quantile' ? [] : probe(site, quantity);
    const fixed = fixSpacing({ ...color, categories: undefined }, [values]);
    return { show: quantity.show, color: fixed, extent: extentOf([values]) ?? [], box, spacing };
  }
  if (new Set([...classes, ...color.categories!]).size > MOST_SHADES)
    throw new AquifoldError('too-large', `Tiles can show at most ${MOST_SHADES} classes. Join the rare ones.`);
  return { show: quantity.show, color, extent: [], box, spacing };
}

/** From a value to its shade, with a fraction so that shades can be blended. It stops a little past either end. */
function shaderOf(
  { color }: Appearance,
  classes?: readonly string[],
): { shades: number; shadeOf(value: number): number } {
  if (classes) {
    const shades = classes.map((name) => color.categories!.map(String).indexOf(name));
    return { shades: color.categories!.length, shadeOf: (code) => (shades[code] >= 0 ? shades[code] : NaN) };
  }
  const { shades, fraction } = shadingOf(color, MOST_SHADES);
  const shadeOf = (value: number): number =>
    value === value ? shades * Math.max(-0.1, Math.min(1.1, color.log && value <= 0 ? -1 : fraction(value))) : NaN;
  return { shades, shadeOf };
}

function peaksIn({ placement: { u, v } }: Site, { left, top, step, size }: Pixels): number[][] {
  const peaks: number[][] = [];
  const middle = left + (size * step) / 2;
  for (let i = 0; i < u.length && peaks.length < size * size; i++) {
    const column = (u[i] - Math.round(u[i] - middle) - left) / step - 0.5;
    const row = (v[i] - top) / step - 0.5;
    if (Math.min(column, row) > -BESIDE && Math.max(column, row) < size + BESIDE)
      peaks.push([column, row].map((at) => Math.max(0, Math.min(size - 1, Math.round(at)))));
  }
  return peaks;
}

/** `known` saves finding the appearance again, where another worker has done that. */
export function surfaceOf(site: Site, view: ViewOptions, known?: Appearance): Surface {
  const quantity = quantityOf(site.model, view);
  const classes = quantity.color.categories;
  const appearance = known ?? appearanceOf(site, quantity, view);
  const { shades, shadeOf } = shaderOf(appearance, classes);
  return {
    appearance,
    valuesAt: quantity.valuesAt,
    shadesOf(pixels) {
      const { left, top, step, size } = pixels;
      const result = new Uint8Array(size * size);
      if (copiesOn(site.area.box, pixels).length === 0) return result;
      const covered = coverageOf(site.area, pixels);
      const values = refine({
        size,
        covered,
        peaks: peaksIn(site, pixels),
        tolerance: classes ? 0 : TOLERANCE,
        valuesAt(columns, rows) {
          const u = new Float64Array(columns).map((column) => left + (column + 0.5) * step);
          const v = new Float64Array(rows).map((row) => top + (row + 0.5) * step);
          return new Float64Array(quantity.valuesAt(coordinatesAt(site.placement, u, v))).map(shadeOf);
        },
      });
      for (let row = 0, pixel = 0; row < size; row++) {
        for (let column = 0; column < size; column++, pixel++) {
          const shade = values[pixel + row];
          if (covered[pixel] && shade === shade)
            result[pixel] = shade < 0 ? 1 : shade < shades ? 1 + (shade | 0) : shades;
        }
      }
      return result;
    },
  };
}
