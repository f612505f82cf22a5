// The standard picture of an estimate: its map beside its uncertainty.

import { checkKeys, isObject } from '../core/checks.js';
import { checkLength, type Column } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { isGrid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import type { Targets } from '../core/targets.js';
import { alongLine, dimensionsOf, fieldPanels, type Field } from './fields.js';
import { extrapolationVeil } from './sampled-area.js';
import { extentOf } from './ticks.js';
import type { ColorScale, Figure, Layer, Panel, Values } from './types.js';

export interface EstimatePicture {
  readonly targets: Targets;
  /** An estimate, with or without a variance; or else a class, with or without its sureness. */
  readonly prediction: {
    readonly estimate?: Column;
    readonly variance?: Column;
    readonly class?: Values;
    readonly sureness?: Column;
  };
  readonly samples?: Points & { readonly values: Values; readonly geographic?: boolean };
  /** The name of the variable, with its unit: "zinc (ppm)". */
  readonly name?: string;
  readonly title?: string;
  readonly subtitle?: string;
  /** Titles of the x, y and z axes, with their units. */
  readonly axes?: readonly string[];
  /** Default: as the samples say. */
  readonly geographic?: boolean;
  /** The color scale of the estimate. */
  readonly color?: ColorScale;
  /** False leaves a map in full color where it extrapolates. */
  readonly fade?: boolean;
  readonly contours?: Field['contours'];
  readonly through?: Field['through'];
}

export const PICTURE_KEYS =
  'targets prediction samples name title subtitle axes geographic color fade contours through'.split(' ');
/** Half the width of a normal distribution's central 90%, in standard deviations. */
const Z_90 = 1.6448536269514722;

/** Whether the values are positive and so skewed that a linear scale would give nine in ten nearly one color. */
export function needsLogScale(values: Values): boolean {
  const sorted = Float64Array.from(Array.from(values).filter(Number.isFinite) as number[]).sort();
  if (sorted.length < 10 || sorted[0] <= 0) return false;
  const [least, most] = [sorted[0], sorted.at(-1)!];
  return most > 100 * least && sorted[Math.floor(0.9 * (sorted.length - 1))] - least < 0.25 * (most - least);
}

function withBand(panel: Panel, targets: Targets, estimate: Column, deviation: Float64Array): Panel {
  const { x, ordered } = alongLine(targets);
  const [low, high] = [-Z_90, Z_90].map((z) =>
    ordered(deviation.map((spread, i) => (estimate[i] ?? NaN) + z * spread)),
  );
  const band: Layer = { type: 'band', x, low, high, label: '± 1.64 standard deviations' };
  return { ...panel, layers: [band, ...panel.layers] };
}

/** A row without a value took no part in the estimate, so it must not look like a sample. */
function measuredOnly(samples: EstimatePicture['samples']): EstimatePicture['samples'] {
  if (!samples) return samples;
  const values = checkLength('samples.values', samples.values, checkLength('samples.x', samples.x).length);
  const isMeasured = (row: number): boolean => values[row] !== '' && !Number.isNaN(values[row] ?? NaN);
  const kept = (column?: Column): Column | undefined =>
    column && Array.from(column).filter((_, row) => isMeasured(row));
  return { ...samples, x: kept(samples.x)!, y: kept(samples.y), z: kept(samples.z), values: kept(values as Column)! };
}

/**
 * A figure of a prediction: the estimate or class beside its uncertainty, with the samples on top.
 *
 * @example
 * const targets = gridAround(samples);
 * const svg = renderSvg(estimateFigure({ targets, prediction: kriging(samples).predict(targets), samples }));
 */
export function estimateFigure(picture: EstimatePicture): Figure {
  const { targets, name, axes, contours, through } = checkKeys('estimateFigure', picture, PICTURE_KEYS);
  const samples = measuredOnly(picture.samples);
  const { estimate, variance, ...ofClasses } = isObject(picture.prediction) ? picture.prediction : {};
  const prediction: EstimatePicture['prediction'] = estimate ? { estimate, variance } : ofClasses;
  const values = prediction.estimate ?? prediction.class;
  if (!values)
    throw new AquifoldError('invalid-data', 'prediction must have an estimate or a class, as predict returns it.');
  const dimensions = dimensionsOf(targets);
  const shared = { targets, axes, through, geographic: picture.geographic ?? samples?.geographic };
  const log = dimensions > 1 && !prediction.class && needsLogScale(samples?.values ?? values);
  const veil =
    samples && dimensions === 2 && isGrid(targets) && !targets.mask && picture.fade !== false
      ? extrapolationVeil(targets, samples, shared.geographic === true)
      : null;
  // A linear method can dip toward zero, and far from the samples it can go anywhere. Neither should set the scale.
  const domain = log || veil ? extentOf([samples?.values ?? values], picture.color?.log) : null;
  const color = { title: name, log, domain: domain ?? undefined, ...picture.color };
  const main = fieldPanels({
    ...shared,
    values,
    samples,
    color,
    contours,
    title: prediction.class ? 'Class' : 'Estimate',
  });
  if (veil) {
    const { layers } = main[0];
    main[0] = { ...main[0], layers: layers.toSpliced(layers.at(-1)!.type === 'points' ? -1 : layers.length, 0, veil) };
  }
  const figure = { title: picture.title ?? name, subtitle: picture.subtitle };

  const deviation =
    prediction.variance && Float64Array.from(prediction.variance, (variance) => Math.sqrt(variance ?? NaN));
  if (dimensions === 1 && deviation && prediction.estimate)
    return { ...figure, panels: [withBand(main[0], targets, prediction.estimate, deviation)] };
  const places = samples && { x: samples.x, y: samples.y, z: samples.z };
  // Likewise, a deviation past the samples' whole range says only that nothing is known there.
  const [least, most] = extentOf([deviation ?? []]) ?? [0, 0];
  const span = veil && domain ? domain[1] - domain[0] : Infinity;
  const spreads = 2 * least < span && span < most ? [least, span] : undefined;
  const doubt: Pick<Field, 'values' | 'title' | 'color'> | undefined = prediction.sureness
    ? { values: prediction.sureness, title: 'Sureness', color: { title: 'Sureness', scheme: 'oranges', reverse: true } }
    : deviation && {
        values: deviation,
        title: 'Standard deviation',
        color: { title: name, scheme: 'oranges', domain: spreads },
      };
  if (!doubt) return { ...figure, panels: main };
  const beside = fieldPanels({ ...shared, ...doubt, samples: places });
  return {
    ...figure,
    columns: dimensions === 3 ? 2 : undefined,
    panels: main.flatMap((panel, index) => [panel, beside[index]]),
  };
}
