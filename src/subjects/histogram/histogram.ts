// The distribution that realizations are to have: the samples' weights, and how far the tails reach.
import { summarize } from '../../../bindings/math.js';
import { checkNumber } from '../../core/checks.js';
import { readColumn, type Column } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { oneOrEach, type OptionTable } from '../../core/options.js';
import type { PreparedSamples } from '../../core/samples.js';

export interface HistogramOptions {
  /** One above zero for each sample, such as those of `decluster`. Default: equal. */
  weights?: Column;
  /** The least and greatest value that can occur. Default: those of the samples. */
  bounds?: readonly [number, number];
}

export function histogramOptions(): OptionTable<HistogramOptions> {
  return {
    weights: {
      type: 'other',
      help: forPeople({
        label: 'Weights',
        text: 'a weight above zero for each sample, such as those of `decluster`',
        automatic: 'equal',
        settings: {
          decluster: {
            type: 'numbers',
            label: 'Decluster',
            value: '[cell]',
            text: 'weigh clustered samples less, by cells of this size or of a chosen one',
          },
        },
        resolve: ({ decluster }, sources) =>
          decluster && sources.declusteringWeights(decluster === true ? undefined : oneOrEach(decluster)),
      }),
    },
    bounds: {
      type: 'numbers',
      length: 2,
      min: -1e100,
      max: 1e100,
      help: forPeople({
        label: 'Least and greatest value',
        value: '<least,most>',
        text: 'the least and the greatest value that can occur',
        automatic: "the samples' range",
      }),
    },
  };
}

/** Samples at one place add their weights. */
export function weightsOfSites({ sites, siteOfRow }: PreparedSamples, given: Column | undefined): Float64Array {
  const weights = new Float64Array(sites.values.length);
  if (given === undefined) return weights.fill(1);
  readColumn('weights', given, siteOfRow.length).forEach((weight, row) => {
    if (siteOfRow[row] >= 0) weights[siteOfRow[row]] += checkNumber(`weights[${row}]`, weight, { above: 0 });
  });
  // A weight that vanishes beside the others would have an infinite normal score.
  const { minimum, maximum } = summarize(weights);
  checkNumber('The greatest weight over the least', maximum / minimum, { max: 1e9 });
  return weights;
}

export function boundsOf(values: Float64Array, given: HistogramOptions['bounds']): [number, number] {
  const { minimum, maximum } = summarize(values);
  const [least, most] = given ?? [minimum, maximum];
  if (least <= minimum && most >= maximum) return [least, most];
  throw new AquifoldError(
    'invalid-option',
    `bounds are ${least} and ${most}, but the samples run from ${minimum} to ${maximum}. Widen them.`,
  );
}
