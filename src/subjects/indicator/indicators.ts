// Samples as indicators, with a variogram for each: what indicator kriging and indicator simulation share.
import type { CutValues } from '../../../bindings/indicator.js';
import { summarize } from '../../../bindings/math.js';
import { weightedMean } from '../../../bindings/simulation.js';
import { barrierOptions, withBarriers, type BarrierOptions } from '../../core/barriers.js';
import { checkNumber, isObject } from '../../core/checks.js';
import {
  chooseThresholds,
  cutIntoClasses,
  cutOptions,
  hasText,
  namesOfCuts,
  readClasses,
  type ClassSamples,
  type CutOptions,
} from '../../core/classes.js';
import { readColumn, rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import type { OptionTable } from '../../core/options.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { prepareSamples, type PreparedSamples, type Samples, type Sites } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { boundsOf, histogramOptions, weightsOfSites, type HistogramOptions } from '../histogram/histogram.js';
import { NUGGET } from '../variogram/fit-automatic.js';
import { fitObservations, unusedFit, variogramOptions, type FitOptions } from '../variogram/fit-variogram.js';
import type { ObservedSites } from '../variogram/observations.js';
import { checkSills, fitWithSill, totalSill } from '../variogram/sills.js';
import type { Term, Variogram, VariogramTemplate } from '../variogram/types.js';
import { checkInFrame, isComplete, mainAnisotropy, readTemplate, variogramText } from '../variogram/variogram.js';
import { addNew } from '../kriging/several.js';

/** Their number is limited because each indicator has a variogram and a kriging system of its own. */
export const MAX_INDICATOR_CLASSES = 100;
/** Whole numbers with no more distinct values than this are codes of classes, unless thresholds are given. */
const MAX_CODES = 12;
const DEFAULT_QUANTILES = [0.1, 0.3, 0.5, 0.7, 0.9];

export interface IndicatorOptions extends CutOptions, HistogramOptions, BarrierOptions, Pick<FitOptions, 'fit'> {
  /** One variogram for all indicators. Parameters that it leaves open are fitted to each indicator. */
  variogram?: VariogramTemplate;
  /** In place of `variogram`: one variogram for each class, or for each threshold. */
  variograms?: readonly VariogramTemplate[];
}

export function indicatorOptions(): OptionTable<IndicatorOptions> {
  return {
    ...cutOptions(),
    ...variogramOptions(),
    variograms: {
      type: 'other',
      help: forPeople({
        label: 'Variograms',
        text: 'in place of `variogram`, one for each class or for each threshold',
        settings: {},
      }),
    },
    ...histogramOptions(),
    ...barrierOptions(),
  };
}

/** A line for each indicator's variogram. */
export function describeIndicators(fitted: {
  variograms: readonly Variogram[];
  classes?: readonly string[];
  thresholds?: readonly number[];
}): string[] {
  const names = fitted.thresholds?.map((threshold) => `<=${rounded(threshold, 6)}`) ?? fitted.classes!;
  return fitted.variograms.map((variogram, index) => `Variogram of ${names[index]}: ${variogramText(variogram)}`);
}

export interface Indicators {
  /** Their values are numbers if there are `edges`, and otherwise positions in `classes`. */
  readonly sites: Sites;
  readonly weights: Float64Array;
  readonly classes: readonly string[];
  /** The lower bound, the thresholds and the upper bound. */
  readonly edges: readonly number[] | null;
}

export function cutOf({ sites: { values }, weights, edges }: Indicators): CutValues | null {
  return edges && { values, weights, edges, codes: cutIntoClasses(values, edges.slice(1, -1)) };
}

/** The indicator transform: 1 where a sample is in a class, or at or below a threshold, and otherwise 0. */
export function observationsOf({ sites, classes, edges }: Indicators): ObservedSites[] {
  const tests = edges
    ? edges.slice(1, -1).map((threshold) => (value: number) => Number(value <= threshold))
    : classes.map((_, code) => (value: number) => Number(value === code));
  return tests.map((test) => ({
    sites: { ...sites, values: sites.values.map(test) },
    transform: 'none',
    errors: null,
    mean: null,
    degree: 0,
  }));
}

/** Classes cannot be averaged, so samples at one place get their commonest class: the first to reach that count. */
function prepareClasses(samples: ClassSamples, codes: Float64Array): PreparedSamples {
  const prepared = prepareSamples({ ...samples, values: codes }, { ignoreCovariates: true });
  const { sites, siteOfRow, warnings } = prepared;
  const index = warnings.findIndex(({ code }) => code === 'duplicates-averaged');
  if (index < 0) return prepared;
  const votes = new Map<number, number>();
  const most = new Int32Array(sites.values.length);
  for (const row of rowsWhere(codes.length, (each) => siteOfRow[each] >= 0)) {
    const site = siteOfRow[row];
    const key = site + most.length * codes[row];
    const count = (votes.get(key) ?? 0) + 1;
    votes.set(key, count);
    if (count > most[site]) [most[site], sites.values[site]] = [count, codes[row]];
  }
  const { message, rows } = warnings[index];
  warnings[index] = warning(
    'duplicates-merged',
    message.replace('were averaged', 'their commonest class was taken'),
    rows,
  );
  return prepared;
}

function areCodes(values: Float64Array): boolean {
  const distinct = new Set<number>();
  return values.every(
    (value) => Number.isNaN(value) || (Number.isInteger(value) && distinct.add(value).size <= MAX_CODES),
  );
}

export function prepareIndicators(
  samples: ClassSamples,
  options: IndicatorOptions,
): { indicators: Indicators; warnings: Warning[] } {
  if (!isObject(samples as unknown)) prepareSamples(samples as Samples);
  const cut = options.thresholds !== undefined || options.thresholdQuantiles !== undefined;
  const text = hasText('samples.values', samples.values);
  if (text && (cut || options.bounds))
    throw new AquifoldError(
      'invalid-option',
      'thresholds, thresholdQuantiles and bounds are for numbers, but the values are text. Leave them out.',
    );
  let prepared: PreparedSamples;
  let classes: readonly string[];
  let edges: number[] | null = null;
  if (text || (!cut && !options.bounds && areCodes(readColumn('samples.values', samples.values)))) {
    const read = readClasses('samples.values', samples.values);
    prepared = prepareClasses(samples, read.codes);
    classes = read.classes;
  } else {
    prepared = prepareSamples(samples as Samples, { ignoreCovariates: true });
    const { values } = prepared.sites;
    const [least, most] = boundsOf(values, options.bounds);
    const chosen = chooseThresholds(values, cut ? options : { thresholdQuantiles: DEFAULT_QUANTILES })!;
    const thresholds = chosen.length > 0 ? chosen : [least];
    const { minimum, maximum } = summarize(values);
    const idle = thresholds.filter((threshold) => threshold < minimum || threshold >= maximum);
    if (idle.length > 0) {
      const message = `All samples are on one side of ${idle.join(' and of ')}, so the other side gets no probability anywhere.`;
      prepared.warnings.push(warning('threshold-outside', message));
    }
    classes = namesOfCuts(thresholds);
    edges = [Math.min(least, thresholds[0]), ...thresholds, Math.max(most, thresholds.at(-1)!)];
  }
  checkNumber('The number of classes', classes.length, { max: MAX_INDICATOR_CLASSES });
  const weights = weightsOfSites(prepared, options.weights);
  const sites = withBarriers(prepared.sites, options, prepared.warnings);
  return { indicators: { sites, weights, classes, edges }, warnings: prepared.warnings };
}

export interface IndicatorVariograms {
  /** Each indicator's variogram. Those that share a variogram have the same object. */
  readonly terms: readonly (readonly Term<number>[])[];
  readonly means: readonly number[];
  /** The median indicator: the one whose mean is nearest a half, and whose variogram is best determined. */
  readonly main: number;
}

export function indicatorVariograms(
  indicators: Indicators,
  options: IndicatorOptions & ProgressOptions,
  warnings: Warning[],
): IndicatorVariograms {
  const { sites, weights, classes, edges } = indicators;
  const all = observationsOf(indicators);
  const { variogram, variograms, fit } = options;
  if (
    variograms !== undefined &&
    (variogram !== undefined || !Array.isArray(variograms) || variograms.length !== all.length)
  ) {
    const wanted = counted(all.length, ...((edges ? ['threshold'] : ['class', 'classes']) as [string]));
    throw new AquifoldError('invalid-option', `Give variogram, or else variograms with one for each of the ${wanted}.`);
  }
  const read = (text: VariogramTemplate): Term[] => {
    const template = readTemplate(text);
    checkInFrame(template, sites.frame);
    checkSills(template, 'an indicator');
    return template;
  };
  const means = all.map((each) => weightedMean(each.sites.values, weights));
  const main = means.reduce(
    (best, mean, index) => (Math.abs(mean - 0.5) < Math.abs(means[best] - 0.5) - 1e-9 ? index : best),
    0,
  );
  const report = progressReporter(options, all.length);
  let common = variogram === undefined ? null : read(variogram);
  if (!common && !variograms) {
    // An indicator cannot be smooth, so only the anisotropy is taken from the automatic choice.
    const shape = mainAnisotropy(fitObservations(all[main], null, { fit }).terms);
    common = [NUGGET, { type: 'exponential', parameters: { sill: 'fit', range: 'fit', ...shape } }];
  }

  if ((common ? [common] : variograms!.map(read)).every(isComplete)) warnings.push(...unusedFit(options));
  const terms: (readonly Term<number>[])[] = [];
  all.forEach((observations, index) => {
    const template = common ?? read(variograms![index]);
    const varies = means[index] > 0 && means[index] < 1;
    if (isComplete(template)) {
      if (varies && totalSill(template) === 0)
        throw new AquifoldError(
          'invalid-variogram',
          `Every sill of the variogram for ${classes[index]} is zero. Give a sill above zero, or let it be fitted.`,
        );
      terms.push(template);
    } else if (common && !edges && all.length === 2 && index === 1) {
      // Of two classes, the indicators sum to 1 and have the same variogram.
      terms.push(terms[0]);
    } else {
      // An indicator's variance follows from its mean. A free sill can be many times that, with a range to match,
      // which would claim certainty far from any sample.
      const fitted = template.every(({ parameters }) => parameters.sill === 'fit')
        ? fitWithSill(observations, template, means[index] * (1 - means[index]), { fit })
        : fitObservations(observations, template, { fit });
      terms.push(fitted.terms);
      if (varies) addNew(warnings, fitted.warnings, `For ${classes[index]}: `);
    }
    report(index + 1);
  });
  return { terms, means, main };
}
