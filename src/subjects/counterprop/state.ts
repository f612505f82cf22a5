// What a neural kriging model consists of, and the checks of a saved one.
import { strideOf, type Ensemble } from '../../../bindings/counterprop.js';
import { checkBoolean, checkNumber, checkSeed } from '../../core/checks.js';
import { checkAscending, MAX_CLASSES } from '../../core/classes.js';
import { damagedModel } from '../../core/model-format.js';
import { MAX_COVARIATES } from '../../core/covariates.js';
import { MAX_SAMPLES } from '../../core/samples.js';
import { savedDoubles, savedFrame, savedIntegers, savedList, savedObject, savedText } from '../../core/saved-state.js';
import { indicatorFlags, MAX_INPUTS } from './inputs.js';
import type { Variables } from './training-set.js';
import { checkProportions, checkRange, checkSchedule, MAX_NETWORKS, MAX_WEIGHTS } from './settings.js';

export interface Stage extends Ensemble {
  /** For each network, its RMS error in each epoch. */
  readonly history: readonly Float64Array[];
}

export interface Tandem {
  /** From coordinates and covariates to the value. */
  readonly stage: Stage;
  /** The input columns of the secondary sites. */
  readonly sites: readonly Float64Array[];
  /** The last stage's examples begin with this many samples. Estimates at the sites follow. */
  readonly samples: number;
}

export interface NeuralState extends Variables {
  readonly seed: number;
  /** False where numbers were cut only because networks need classes, so that the estimate is what is wanted. */
  readonly classesAsked: boolean;
  /** The networks that answer targets. */
  readonly stage: Stage;
  readonly tandem: Tandem | null;
}

const savedNames = (value: unknown): string[] =>
  savedList('classes', value, MAX_CLASSES).map((name) => savedText('a class', name));

function savedColumns(value: unknown, width: number): Float64Array[] {
  const columns = savedList('columns', value, width);
  const count = checkNumber('The number of rows', savedDoubles('x', columns[0]).length, { min: 1, max: MAX_SAMPLES });
  return Array.from({ length: width }, (_, index) => savedDoubles('a column', columns[index], count));
}

function savedStage(value: unknown, width: number, { classes, thresholds }: Variables): Stage {
  const saved = savedObject('a stage', value);
  const code = savedObject('encoding', saved.encoding);
  const inputs = checkNumber('inputs', code.inputs, { whole: true, min: 1, max: width });
  const encoding = {
    center: savedDoubles('center', code.center, width),
    matrix: savedDoubles('matrix', code.matrix, inputs * width),
    inputs,
    radius: checkNumber('radius', code.radius, { above: 0 }),
    onSphere: checkBoolean('onSphere', code.onSphere),
  };
  const examples = savedObject('examples', saved.examples);
  const columns = savedColumns(examples.columns, width);
  const count = columns[0].length;
  const networks = savedList('networks', saved.networks, MAX_NETWORKS).map((units) => savedDoubles('weights', units));
  const weights = networks.reduce((sum, units) => sum + units.length, 0);
  if (
    weights === 0 ||
    weights > 3 * MAX_WEIGHTS ||
    networks.some(({ length }) => !length || length % strideOf(encoding))
  )
    throw damagedModel('a network has the wrong number of weights');
  // The first release saved them under another key.
  const stored = saved.uncertainties ?? saved.doubts;
  const uncertainties = savedList('uncertainties', stored, classes.length + 1).length
    ? savedColumns(stored, classes.length + 1)
    : [];
  if (uncertainties[0]?.length > count) throw damagedModel('it has more estimates than examples');
  return {
    uncertainties,
    encoding,
    examples: {
      columns,
      classes: savedIntegers('classes', examples.classes, count, 0, classes.length - 1),
      values: thresholds && savedDoubles('values', examples.values, count),
    },
    classCount: classes.length,
    schedule: checkSchedule(savedObject('schedule', saved.schedule)),
    range: checkRange(saved.range),
    proportions: checkProportions(saved.proportions),
    networks,
    history: savedList('history', saved.history, MAX_NETWORKS).map((errors) => savedDoubles('history', errors)),
  };
}

export function savedState(saved: Record<string, unknown>): NeuralState {
  const covariates = savedList('covariates', saved.covariates, MAX_COVARIATES).map((covariate) => {
    const { name, categories } = savedObject('a covariate', covariate);
    return { name: savedText('a name', name), categories: categories === null ? null : savedNames(categories) };
  });
  const classes = savedNames(saved.classes);
  const thresholds = saved.thresholds === null ? null : checkAscending('thresholds', saved.thresholds);
  if (thresholds && thresholds.length + 1 !== classes.length) throw damagedModel('thresholds and classes do not match');
  const variables = { frame: savedFrame(saved.frame), covariates, classes, thresholds };
  const width = 3 + checkNumber('The number of inputs', indicatorFlags(covariates).length, { max: MAX_INPUTS });
  const first = saved.tandem === null ? null : savedObject('tandem', saved.tandem);
  const stage = savedStage(saved.stage, first ? 3 : width, variables);
  const tandem = first && {
    stage: savedStage(first.stage, width, variables),
    sites: savedColumns(first.sites, width),
    samples: checkNumber('samples', first.samples, { whole: true, min: 1, max: stage.examples.classes.length }),
  };
  return {
    ...variables,
    seed: checkSeed(saved.seed),
    classesAsked: checkBoolean('classesAsked', saved.classesAsked),
    stage,
    tandem,
  };
}
