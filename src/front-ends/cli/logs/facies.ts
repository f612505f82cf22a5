// --facies: any number of classes.
import { rounded } from '../../../core/errors.js';
import { facies, type FaciesModel, type HorizonModel } from '../../../index.js';
import { faciesOptions } from '../../../subjects/stratigraphy/facies.js';
import { stratigraphyOptions } from '../../../subjects/stratigraphy/options.js';
import { bandsOf } from '../../shared/bands.js';
import { note, printWarnings } from '../messages.js';
import { withProgress } from '../progress.js';
import type { TargetFile } from '../targets.js';
import { optionsIn } from './flags.js';
import {
  aligned,
  openTargets,
  refuse,
  refuseFlags,
  settingsLine,
  type Answers,
  type Job,
  type Outcome,
} from './job.js';
import { printHoleWarnings } from './read.js';
import { realizationAnswers } from './realizations.js';

/** The flags that only the model of conductive material has a use for. */
export const OF_CONDUCTIVE = ['bedrock', 'between', 'profile', 'screen', 'folds', 'compare'];
/** A wider table of transitions is left to --json and the report. */
const MOST_PRINTED = 12;

export async function classAnswers(
  model: FaciesModel | HorizonModel,
  { table, ...place }: TargetFile,
): Promise<Answers> {
  const prediction = await withProgress('Estimating', (onProgress) => model.predict(place.targets, { onProgress }));
  printWarnings(prediction.warnings, table);
  return { results: { ...place, bands: bandsOf(prediction, { probabilities: true }, true) } };
}

function transitionTable({ classes, transitions }: FaciesModel, unit: string): string {
  const shown = classes.length <= MOST_PRINTED ? classes : [];
  const rows = classes.map((name, from) => [
    `${from + 1} ${name}`,
    transitions.proportions[from].toFixed(3),
    String(rounded(transitions.meanThicknesses[from], 3)),
    ...shown.map((_, to) => (to === from ? '-' : transitions.embedded[from][to].toFixed(3))),
  ]);
  return aligned([['class', 'share', `mean ${unit}`, ...shown.map((_, to) => `on ${to + 1}`)], ...rows]);
}

export async function mapFacies(job: Job): Promise<Outcome> {
  const { logs, flags, ground } = job;
  const others = Object.keys(stratigraphyOptions()).filter((name) => !(name in faciesOptions()));
  refuseFlags(flags, [...OF_CONDUCTIVE, 'fraction', 'conductivity', 'order', ...others], 'does not go with --facies');
  if (job.modflow.length > 0) refuse(`${job.modflow[0]} is for --conductivity or --units, not for --facies.`);
  const model = await withProgress('Fitting', (onProgress) =>
    facies(logs.holes, { ...optionsIn(faciesOptions(), flags), ground, onProgress }),
  );
  printHoleWarnings(model.warnings, logs);
  note(`Model: ${model.classes.length} facies, ${settingsLine(model)}\n${transitionTable(model, logs.unit)}`);
  const answers =
    flags.realizations !== undefined
      ? await realizationAnswers(model, job, model.classes)
      : job.numbers.length > 0
        ? await classAnswers(model, await openTargets(job, model, 3))
        : {};
  const { classes, datum, step, settings, transitions, skill } = model;
  return {
    ...answers,
    model,
    scores: `With each hole left out, under the same settings, the skill over the overall proportions is ${skill.toFixed(3)}.`,
    facts: { classes, datum, step, settings, ...transitions, skill, ...answers.facts },
  };
}
