// What networks learn from: samples as examples, and the encoding of their inputs.
import {
  fitEncoding,
  findDuplicates,
  type Encoding,
  type Examples,
  type TrainingSet,
} from '../../../bindings/counterprop.js';
import { checkAnisotropy, metricOf } from '../../core/anisotropy.js';
import { checkNumber } from '../../core/checks.js';
import { chooseThresholds, cutIntoClasses, hasText, namesOfCuts, readClasses } from '../../core/classes.js';
import { checkLength, pick, readColumn, rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { spaceDimensions, type Frame } from '../../core/frame.js';
import { withDefaults } from '../../core/options.js';
import { prepareSamples } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { indicatorFlags, joinTables, readTable, type Covariate, type NeuralSamples } from './inputs.js';
import { networkOptions, type NetworkOptions } from './settings.js';

/** Numbers that come with no thresholds get six classes of equal count, as many as Besaw and Rizzo's. */
const DEFAULT_QUANTILES = [1, 2, 3, 4, 5].map((k) => k / 6);
const MAX_COMPONENT_INPUTS = 300;

/** What the samples' columns mean. */
export interface Variables {
  readonly frame: Frame;
  readonly covariates: readonly Covariate[];
  readonly classes: readonly string[];
  /** Null for classes named by text. */
  readonly thresholds: readonly number[] | null;
}

export function readVariables(samples: NeuralSamples, options: NetworkOptions, covariates: Covariate[]): Variables {
  const text = samples?.values !== undefined && hasText('samples.values', samples.values);
  if (text && (options.thresholds ?? options.thresholdQuantiles) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      'thresholds and thresholdQuantiles cut numbers, but samples.values has text.',
    );
  const named = text ? readClasses('samples.values', samples.values) : undefined;
  const numeric = named ? { ...samples, values: named.codes } : samples;
  const { frame, values } = prepareSamples(numeric as never, { keepDuplicates: true, ignoreCovariates: true }).sites;
  if (named) return { frame, covariates, classes: named.classes, thresholds: null };
  const thresholds =
    chooseThresholds(values, options) ?? chooseThresholds(values, { thresholdQuantiles: DEFAULT_QUANTILES })!;
  return { frame, covariates, classes: namesOfCuts(thresholds), thresholds };
}

/** `answers` are numbers where there are thresholds, and otherwise the codes of classes. */
export function examplesOf(
  columns: readonly Float64Array[],
  answers: Float64Array,
  { thresholds }: Variables,
): Examples {
  const classes = Int32Array.from(thresholds ? cutIntoClasses(answers, thresholds) : answers);
  return { columns, classes, values: thresholds && answers };
}

export const answersOf = ({ values, classes }: Examples): Float64Array => values ?? Float64Array.from(classes);

export function joinExamples(first: Examples, second: Examples, variables: Variables): Examples {
  const [answers, ...columns] = joinTables(...[first, second].map((part) => [answersOf(part), ...part.columns]));
  return examplesOf(columns, answers, variables);
}

/** The complete samples, with their rows in the user's arrays. */
export function readExamples(
  samples: NeuralSamples,
  variables: Variables,
  covariates: readonly Covariate[],
): { examples: Examples; rows: Int32Array; warnings: Warning[] } {
  const table = readTable('samples', samples, variables.frame, covariates);
  const cells = checkLength('samples.values', samples.values, table.length);
  const answers = variables.thresholds
    ? readColumn('samples.values', cells)
    : readClasses('samples.values', cells, variables.classes).codes;
  const kept = rowsWhere(table.rows.length, (index) => !Number.isNaN(answers[table.rows[index]]));
  const rows = kept.map((index) => table.rows[index]);
  const missing = `a missing coordinate${covariates.length > 0 ? ', value or covariate' : ' or value'}`;
  if (rows.length === 0) throw new AquifoldError('too-few-samples', `There is no sample without ${missing}.`);
  const warnings: Warning[] = [];
  if (rows.length < table.length) {
    const used = new Set(rows);
    const dropped = rowsWhere(table.length, (row) => !used.has(row));
    warnings.push(
      warning('missing-dropped', `Left out ${counted(dropped.length, 'sample')} with ${missing}.`, dropped),
    );
  }
  if (table.unknownCategoryRows.length > 0) {
    const message = `${counted(table.unknownCategoryRows.length, 'sample')} had a new category, which counts as unlike all the known ones.`;
    warnings.push(warning('unknown-category', message, table.unknownCategoryRows));
  }
  const columns = table.columns.map((column) => pick(column, kept));
  return { examples: examplesOf(columns, pick(answers, rows), variables), rows, warnings };
}

/** Chooses the center, the scales and the sphere's radius, which later samples and targets do not change. */
export function chooseEncoding(
  columns: readonly Float64Array[],
  variables: Variables,
  options: NetworkOptions,
): Encoding {
  const flags = indicatorFlags(variables.covariates);
  const { components, geometry, covariateWeight: weight } = withDefaults(networkOptions(), options);
  if (components !== undefined) {
    if (flags.length === 0 || flags.length > MAX_COMPONENT_INPUTS)
      throw new AquifoldError(
        'invalid-option',
        `components needs 1 to ${MAX_COMPONENT_INPUTS} covariates, but there are ${flags.length}.`,
      );
    checkNumber('components', components, { above: 0, max: flags.length, whole: components >= 1 });
  }
  const metric = metricOf(checkAnisotropy('anisotropy', options.anisotropy));
  const onSphere = geometry === 'sphere';
  // A turned ellipsoid mixes the axes, so that each of those that the data lack may carry some of a distance.
  const { dip, plunge, azimuth } = options.anisotropy ?? {};
  const turned = options.anisotropy && (dip || plunge) ? 3 : metric[3] !== 1 || metric[4] !== 1 || azimuth ? 2 : 1;
  const axes = Math.max(spaceDimensions(variables.frame), turned);
  // The second stage of a tandem has only coordinates.
  const covariates = { indicators: flags, weight, components: columns.length > 3 ? (components ?? 0) : 0 };
  return fitEncoding(columns, axes, metric, covariates, onSphere);
}

/** Counts the distinct inputs. `rows` are those of the examples from `first` on, for the warning. */
export function countPlaces(trainingSet: TrainingSet, rows: Int32Array, first: number, warnings: Warning[]): number {
  const kinds = findDuplicates(trainingSet);
  const conflicting = rows.filter((_, index) => kinds[first + index] >= 2);
  if (conflicting.length > 0) {
    const message = `${counted(conflicting.length, 'sample')} cannot be honored, as others at the same place disagree. Each of them has an equal say there.`;
    warnings.push(warning('conflicting-samples', message, conflicting));
  }
  return kinds.reduce((count, kind) => count + 1 - (kind & 1), 0);
}
