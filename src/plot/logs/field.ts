// What any of the models shows on a sheet of cells.
import { AquifoldError } from '../../core/errors.js';
import type { Grid } from '../../index.js';
import { contourAreas, contourLines } from '../../io/contour-tracing.js';
import { MAP_BACKGROUND } from '../markup.js';
import type { ColorScale, Layer } from '../types.js';
import { CONDUCTIVE, keyOf, NONCONDUCTIVE } from './lithology.js';
import type { AnySite } from './site.js';

/** From the blue of clay to the yellow of sand, as in the logs. */
export const PROBABILITY: ColorScale = {
  title: 'Chance of conductive',
  colors: ['#3d719b', '#9dbfd8', '#f4f2ea', '#f6d879', '#dd9a12'],
  domain: [0, 1],
};

/** Places in the ground, each with the cell of the picture that it colors. Those under one place should follow one another. */
export interface Sheet {
  readonly grid: Grid;
  readonly points: { x: number[]; y: number[]; z: number[] };
  readonly cells: readonly number[];
}

export interface Field {
  readonly color: ColorScale;
  readonly values: Float64Array;
  /** The chance of bedrock. */
  readonly rock?: Float64Array;
  /** Whether some places got no answer, as those below all logs or above the ground do. */
  readonly hasBlanks?: boolean;
}

export function fieldOn({ model, realization }: AnySite, { grid, points, cells }: Sheet): Field {
  const spread = (values: ArrayLike<number>): Float64Array => {
    const all = new Float64Array(grid.count[0] * grid.count[1]).fill(NaN);
    cells.forEach((cell, point) => (all[cell] = values[point]));
    return all;
  };
  const fieldOf = (color: ColorScale, values: ArrayLike<number>): Field => ({
    color,
    values: spread(values),
    hasBlanks: cells.some((_, point) => Number.isNaN(values[point])),
  });
  const kinds = model.method === 'stratigraphy' ? [NONCONDUCTIVE, CONDUCTIVE] : keyOf(model).kinds.slice(0, -1);
  const classes = { categories: kinds.map(({ label }) => label), colors: kinds.map(({ color }) => color) };
  if (realization) {
    if (model.method === 'horizons')
      throw new AquifoldError('invalid-option', 'A model from horizons has no realizations.');
    const { index, ...options } = realization;
    return fieldOf(classes, model.simulate(points, options).realization(index));
  }
  if (model.method !== 'stratigraphy') {
    const codes = new Map(classes.categories.map((name, code) => [name, code]));
    return fieldOf(
      classes,
      model.predict(points).class.map((name) => codes.get(name!) ?? NaN),
    );
  }
  const { estimate, rock } = model.predict(points);
  return { ...fieldOf(PROBABILITY, estimate), rock: rock && spread(rock) };
}

/** Several lines or rings as one, with a break after each. */
export function strung(lines: readonly (readonly (readonly number[])[])[]): { x: number[]; y: number[] } {
  const [x, y] = [0, 1].map((axis) => lines.flatMap((line) => [...line.map((vertex) => vertex[axis]), NaN]));
  return { x, y };
}

/** The rings around where the values are at least the level. */
export const outlineOf = (grid: Grid, values: Float64Array, level: number): { x: number[]; y: number[] } =>
  strung(
    contourAreas(
      grid,
      values.map((value) => (Number.isNaN(value) ? level - 1 : value)),
      level,
    ).flat(),
  );

/** The cells, and for probabilities the bedrock and the 0.5 contour. That is named in the legend, so no number covers a log. */
export function fieldLayers(grid: Grid, { color, values, rock, hasBlanks }: Field, shade: Layer[] = []): Layer[] {
  const raster: Layer = { type: 'raster', grid, values };
  const key: Layer[] = hasBlanks
    ? [{ type: 'polygon', x: [], y: [], color: MAP_BACKGROUND, label: 'Not estimated' }]
    : [];
  if (color.categories) return [raster, ...shade, ...key];
  const contour = strung(contourLines(grid, values, 0.5));
  const bedrock = rock && outlineOf(grid, rock, 0.5);
  return [
    raster,
    ...shade,
    ...key,
    ...(bedrock?.x.length ? [{ type: 'polygon', ...bedrock, color: '#d3b8c9', label: 'Bedrock' } as const] : []),
    ...(contour.x.length > 0
      ? [{ type: 'line', ...contour, color: '#222222', width: 1.1, label: 'Even chance' } as const]
      : []),
  ];
}
