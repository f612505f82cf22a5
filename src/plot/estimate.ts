// The standard picture of an estimate: its map beside its uncertainty.

import { checkKeys, isObject, checkNumbers } from '../core/checks.js';
import { checkLength, type Column } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { isGrid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import type { Targets } from '../core/targets.js';
import { alongLine, dimensionsOf, fieldPanels, type Field } from './fields.js';
import { extrapolationVeil } from './sampled-area.js';
import { fixSpacing } from './spacing.js';
import { extentOf, formatNumber } from './ticks.js';
import type { ColorScale, Figure, Layer, Panel, Values } from './types.js';

export interface EstimatePicture {
  readonly targets: Targets;
  /** An estimate, with or without a variance; or else a class, with or without its sureness. */
  readonly prediction: {
    readonly estimate?: Column;
    readonly variance?: Column;
    readonly quantiles?: readonly Column[];
    readonly class?: Values;
    readonly sureness?: Column;
  };
  /** The probabilities of the prediction's quantiles. The outermost two are then drawn in place of the deviation. */
  readonly quantiles?: readonly number[];
  /** What the estimate is, for its title. */
  readonly statistic?: 'mean' | 'median';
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
  readonly barriers?: Field['barriers'];
  readonly through?: Field['through'];
}

export const PICTURE_KEYS =
  'targets prediction quantiles statistic samples name title subtitle axes geographic color fade contours barriers through'.split(
    ' ',
  );
/** Half the width of a normal distribution's central 90%, in standard deviations. */
const Z_90 = 1.6448536269514722;

/** The lowest and the highest of a prediction's quantiles, with their names. */
function intervalOf({
  quantiles: levels,
  prediction,
}: EstimatePicture): { label: string; values: Column }[] | undefined {
  if (!levels) return undefined;
  checkNumbers('quantiles', levels, { above: 0, below: 1 }, prediction.quantiles?.length ?? 0);
  if (levels.length < 2) return undefined;
  return [Math.min(...levels), Math.max(...levels)].map((level) => ({
    label: `${formatNumber(100 * level)}%`,
    values: prediction.quantiles![levels.indexOf(level)],
  }));
}

function withBand(panel: Panel, targets: Targets, ends: readonly Column[], label: string): Panel {
  const { x, ordered } = alongLine(targets);
  const [low, high] = ends.map((end) => ordered(end));
  const band: Layer = { type: 'band', x, low, high, label };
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
  const { targets, name, axes, contours, barriers, through } = checkKeys('estimateFigure', picture, PICTURE_KEYS);
  const samples = measuredOnly(picture.samples);
  const { estimate, variance, ...ofClasses } = isObject(picture.prediction) ? picture.prediction : {};
  const prediction: EstimatePicture['prediction'] = estimate ? { estimate, variance } : ofClasses;
  const values = prediction.estimate ?? prediction.class;
  if (!values)
    throw new AquifoldError('invalid-data', 'prediction must have an estimate or a class, as predict returns it.');
  const dimensions = dimensionsOf(targets);
  const shared = { targets, axes, barriers, through, geographic: picture.geographic ?? samples?.geographic };
  const veil =
    samples && dimensions === 2 && isGrid(targets) && !targets.mask && picture.fade !== false
      ? extrapolationVeil(targets, samples, shared.geographic === true, !estimate)
      : null;
  // A linear method can dip toward zero, and far from the samples it can go anywhere. Neither should set the scale.
  const spacing = dimensions > 1 && !prediction.class && picture.color?.log === undefined ? 'auto' : undefined;
  const fixed = prediction.class ? {} : fixSpacing({ spacing, ...picture.color }, [samples?.values ?? values]);
  const interval = prediction.estimate && intervalOf(picture);
  const bySamples = fixed.log || veil || interval || (fixed.domain?.length ?? 0) > 2;
  const domain = bySamples && dimensions > 1 ? fixed.domain : undefined;
  const color = { title: name, ...(domain ? fixed : picture.color) };
  const panelsOf = (drawn: Values, title: string): Panel[] =>
    fieldPanels({ ...shared, values: drawn, samples, color, contours, title }).map((panel) => {
      const { layers } = panel;
      return veil
        ? { ...panel, layers: layers.toSpliced(layers.at(-1)!.type === 'points' ? -1 : layers.length, 0, veil) }
        : panel;
    });
  const main = panelsOf(
    values,
    prediction.class ? 'Class' : picture.statistic === 'median' ? 'Estimate (median)' : 'Estimate',
  );
  const figure = { title: picture.title ?? name, subtitle: picture.subtitle };

  const deviation =
    prediction.variance && Float64Array.from(prediction.variance, (variance) => Math.sqrt(variance ?? NaN));
  if (interval) {
    const [low, high] = interval;
    if (dimensions === 1)
      return {
        ...figure,
        panels: [withBand(main[0], targets, [low.values, high.values], `${low.label} to ${high.label}`)],
      };
    const [lows, highs] = [
      panelsOf(low.values, `Low end (${low.label})`),
      panelsOf(high.values, `High end (${high.label})`),
    ];
    const panels = main.flatMap((panel, index) => [panel, lows[index], highs[index]]);
    return { ...figure, linked: true, lead: true, columns: main.length > 1 ? 3 : undefined, panels };
  }
  if (dimensions === 1 && deviation && estimate) {
    const ends = [-Z_90, Z_90].map((z) => deviation.map((spread, i) => (estimate[i] ?? NaN) + z * spread));
    return { ...figure, panels: [withBand(main[0], targets, ends, '± 1.64 standard deviations')] };
  }
  const places = samples && { x: samples.x, y: samples.y, z: samples.z };
  // Likewise, a deviation past the samples' whole range says only that nothing is known there.
  const [least, most] = extentOf([deviation ?? []]) ?? [0, 0];
  const span = veil && domain ? domain.at(-1)! - domain[0] : Infinity;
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
    linked: true,
    columns: dimensions === 3 ? 2 : undefined,
    panels: main.flatMap((panel, index) => [panel, beside[index]]),
  };
}
