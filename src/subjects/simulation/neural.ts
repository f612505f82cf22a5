import { beyondSphere, fitRange, realizeNetwork, strideOf } from '../../../bindings/counterprop.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import type { Frame } from '../../core/frame.js';
import { rephrased } from '../../core/options.js';
import type { Remark } from '../../core/tiles.js';
import { targetWarning } from '../../core/warnings.js';
import { variogramOptions } from '../variogram/fit-variogram.js';
import { placeTargets, type SimulationMethod } from './method.js';
import { mapParameters, variogramOf } from '../variogram/families.js';
import { reachOf } from '../variogram/reach.js';
import type { Term, VariogramTemplate } from '../variogram/types.js';
import { checkInFrame, readTemplate, readVariogram } from '../variogram/variogram.js';
import {
  findCovariates,
  inputColumns,
  namesOf,
  OUTSIDE_SPHERE,
  UNKNOWN_CATEGORY,
  unknownCategories,
  withCodes,
} from '../counterprop/inputs.js';
import { chooseEncoding, readExamples, readVariables, countPlaces } from '../counterprop/training-set.js';
import { optionsWithoutEffect } from '../counterprop/no-effect.js';
import {
  canHaveIdleUnits,
  checkProportions,
  checkRange,
  checkSchedule,
  checkSize,
  MAX_RANGE,
  networkOptions,
  type NetworkOptions,
} from '../counterprop/settings.js';

export interface NeuralSimulationOptions extends NetworkOptions {
  /** Gives `range` and `anisotropy`: those of its longest structure. */
  variogram?: VariogramTemplate;
}

function withReach({ variogram, ...options }: NeuralSimulationOptions, frame: Frame): NetworkOptions {
  if (variogram === undefined) return options;
  if ((options.range ?? options.anisotropy) !== undefined)
    throw new AquifoldError('invalid-option', 'variogram sets range and anisotropy, so give either it or them.');
  // Sills play no part, so they may be left out.
  const filled = readTemplate(variogram).map((term) =>
    mapParameters(term, (value, name) => (name === 'sill' && value === 'fit' ? 1 : value)),
  );
  const terms = readVariogram(variogramOf(filled as Term<number>[]));
  checkInFrame(terms, frame);
  const { range, anisotropy } = reachOf(terms);
  return { ...options, range: Math.min(range, MAX_RANGE), anisotropy };
}

/** Besaw and Rizzo's conditional simulation: each realization is a network trained from its own random start. */
export const neuralSimulation: SimulationMethod<'neural', NeuralSimulationOptions, { range: number }> = {
  name: 'neural',
  options: () => ({
    ...networkOptions(),
    variogram: rephrased(
      variogramOptions().variogram,
      forPeople({ text: 'its longest structure gives the range and the anisotropy', automatic: undefined }),
    ),
  }),
  takes: 'both',
  takesCovariates: true,
  help: forPeople({ label: 'Neural' }),
  prepare(samples, given, asked, seed) {
    const covariates = findCovariates([samples]);
    const variables = readVariables(samples, asked, covariates);
    const { frame, classes, thresholds } = variables;
    const options = withReach(asked, frame);
    const { examples, rows, warnings } = readExamples(samples, variables, covariates);
    const trainingSet = {
      encoding: chooseEncoding(examples.columns, variables, options),
      examples,
      classCount: classes.length,
    };
    const places = countPlaces(trainingSet, rows, 0, warnings);
    const schedule = checkSchedule({
      ...options,
      start: options.start ?? 'random',
      units: options.units ?? [2 * places, 10 * places],
    });
    checkSize(schedule, places, 1, strideOf(trainingSet.encoding), classes.length);
    const range = checkRange(options.range ?? fitRange(trainingSet));
    warnings.push(...optionsWithoutEffect(asked, schedule, variables, () => canHaveIdleUnits(schedule, places)));

    const targets = placeTargets(withCodes(given, covariates), frame, namesOf(covariates));
    const inputs = inputColumns(targets.points, targets.covariates, covariates);
    const setup = {
      ...trainingSet,
      schedule,
      range,
      proportions: checkProportions(options.proportions),
      targets: inputs,
    };
    const note = ({ code, text }: Remark, found: Int32Array): void => {
      const positions = found.map((index) => targets.offsets?.[index] ?? index);
      if (found.length > 0) warnings.push(targetWarning(code, text, positions));
    };
    const outside = trainingSet.encoding.onSphere ? beyondSphere(setup) : [];
    note(
      OUTSIDE_SPHERE,
      rowsWhere(outside.length, (index) => outside[index] === 1),
    );
    note(UNKNOWN_CATEGORY, unknownCategories(targets.covariates, covariates));
    return {
      targets,
      warnings,
      facts: { range },
      ...(!thresholds && { classes }),
      realize: (first, count) =>
        Array.from({ length: count }, (_, index) => realizeNetwork(setup, seed, first + index)),
    };
  },
};
