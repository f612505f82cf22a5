// The default model: the probability of conductive material.
import { rounded } from '../../../core/errors.js';
import { AquifoldError, stratigraphy, validateStratigraphy } from '../../../index.js';
import type { StratigraphyModel, StratigraphyOptions, StratigraphyValidation } from '../../../index.js';
import { formatCsv } from '../../../io/index.js';
import { stratigraphyOptions } from '../../../subjects/stratigraphy/options.js';
import { note, printWarnings } from '../messages.js';
import { extensionOf } from '../output.js';
import { withProgress } from '../progress.js';
import { cellAnswers } from './cells.js';
import { connectivityAnswers } from './connectivity.js';
import { optionsIn, type LogFlags } from './flags.js';
import { openTargets, refuseFlags, resultsOf, settingsLine, type Answers, type Job, type Outcome } from './job.js';
import { printHoleWarnings } from './read.js';
import { realizationAnswers } from './realizations.js';

const COMPARE_UP_TO_HOLES = 200;

const modelOptions = ({ flags, ground }: Job): StratigraphyOptions => ({
  ...optionsIn(stratigraphyOptions(), flags),
  ground,
});

export async function fitConductive(job: Job): Promise<StratigraphyModel> {
  const { logs } = job;
  const { conductive, nonconductive, rock = 0 } = logs.thickness;
  if (conductive + nonconductive + rock === 0) {
    throw new AquifoldError(
      'invalid-data',
      `No description in ${logs.columns.description} names a known soil. Choose another column with --description, give your own words with --class-table, or map the names as they are with --facies or --units.`,
    );
  }
  const model = await withProgress('Fitting', (onProgress) =>
    stratigraphy(logs.holes, { ...modelOptions(job), onProgress }),
  );
  printHoleWarnings(model.warnings, logs);
  note(`Model: ${model.model}, ${settingsLine(model)}`);
  if (model.hasBedrock) note('The sediment stops at the bedrock, which does not conduct. --bedrock maps its surface.');
  return model;
}

/** As CSV: the profile at one place, or random logs there as a table of intervals that this command can read. */
function profileTable(model: StratigraphyModel, flags: LogFlags, unit: string): string {
  const [x, y] = flags.profile!;
  const { ground, interfaces, ...columns } = model.profile({ x, y });
  note(
    `At (${x}, ${y}) the ground is at ${rounded(ground, 6)} ${unit}.${interfaces.length > 0 ? ' Likely interfaces:' : ' The probability never passes 0.5.'}`,
  );
  for (const { depth, shallowest, deepest, conductiveBelow } of interfaces) {
    const [middle, top, bottom] = [depth, shallowest, deepest].map((value) => rounded(value, 3));
    note(
      `  ${conductiveBelow ? 'top' : 'base'} of conductive material at a depth of ${middle} ${unit} (${top} to ${bottom})`,
    );
  }
  if (flags.realizations === undefined) return formatCsv(columns);
  const rows = model
    .randomProfiles({ x, y }, { realizations: flags.realizations, seed: flags.seed })
    .flatMap(({ intervals }, index) => intervals.map((interval) => ({ hole: `r${index + 1}`, ...interval })));
  const [top, bottom] = (['top', 'bottom'] as const).map((end) => rows.map((row) => Number(row[end].toPrecision(12))));
  const [east, north] = [x, y].map((value) => rows.map(() => value));
  return formatCsv({
    hole: rows.map(({ hole }) => hole),
    x: east,
    y: north,
    top,
    bottom,
    conductive: rows.map((row) => Number(row.conductive)),
  });
}

async function answersOf(model: StratigraphyModel, job: Job): Promise<Answers> {
  const { flags, numbers, modflow } = job;
  const { between, realizations } = flags;
  if (flags.profile) return { table: profileTable(model, flags, job.logs.unit) };
  if (flags.screen || (between && realizations !== undefined)) return connectivityAnswers(model, job);
  if (realizations !== undefined) return realizationAnswers(model, job);
  if (flags.fraction || flags.conductivity || modflow.length > 0) return cellAnswers(model, job);
  if (numbers.length === 0) return {};
  const place = await openTargets(job, model, between || flags.bedrock ? 2 : 3);
  const columns = await withProgress('Estimating', (onProgress) => {
    if (between) return model.between(place.targets, { top: between[0], bottom: between[1], onProgress });
    if (flags.bedrock) return model.bedrock(place.targets, { onProgress });
    const { estimate, warnings } = model.predict(place.targets, { onProgress });
    return { estimate, warnings };
  });
  return { results: resultsOf(place, columns) };
}

/** A report on too few holes to validate still gets its pictures. */
async function validate(job: Job): Promise<StratigraphyValidation | undefined> {
  const { logs, flags } = job;
  const { folds, seed, compare = flags.validate === true && logs.holes.length <= COMPARE_UP_TO_HOLES } = flags;
  try {
    const validation = await withProgress('Validating', (onProgress) =>
      validateStratigraphy(logs.holes, { ...modelOptions(job), folds, seed, compare, onProgress }),
    );
    printHoleWarnings(validation.warnings, logs);
    return validation;
  } catch (error) {
    if (flags.validate || !(error instanceof AquifoldError) || error.code !== 'too-few-samples') throw error;
    printWarnings([{ code: 'not-validated', message: `The report has no validation. ${error.message}`, rows: [] }]);
    return undefined;
  }
}

function scoreTable({ scores, baselineBrier, scoredHoles, folds }: StratigraphyValidation): string {
  const line = (model: string, brier: number, skill = ''): string =>
    `${model.padEnd(20)}${brier.toFixed(4).padStart(8)}${skill}`;
  return [
    `${scoredHoles} holes left out in ${folds} folds`,
    `${'model'.padEnd(20)}   Brier   skill`,
    ...scores.map(({ model, brier, skill, skillError }) =>
      line(model, brier, `${skill.toFixed(3).padStart(8)} ± ${skillError.toFixed(3)}`),
    ),
    line('overall proportion', baselineBrier),
  ].join('\n');
}

export async function mapConductive(job: Job): Promise<Outcome> {
  const { logs, flags, pictures } = job;
  refuseFlags(flags, ['order'], 'goes with --units');
  const model = await fitConductive(job);
  const answers = await answersOf(model, job);
  const validation =
    (flags.validate ?? pictures.some((name) => extensionOf(name) === '.html')) ? await validate(job) : undefined;
  const { byHole, ...scores } = validation ?? {};
  const perHole =
    byHole &&
    logs.holes.map(({ id }, i) => ({ hole: id, brier: byHole.brier[i], baselineBrier: byHole.baselineBrier[i] }));
  const { datum, step, settings, proportion } = model;
  const { kernel, boundary, bandwidth } = modelOptions(job);
  return {
    ...answers,
    model,
    validation,
    scores: validation && scoreTable(validation),
    facts: {
      model: model.model,
      datum,
      step,
      settings,
      proportion,
      thickness: logs.thickness,
      ...scores,
      byHole: perHole,
      ...answers.facts,
      descriptions: logs.descriptions,
    },
    // The profiles beside the logs are the first stage of the models with a span, so they follow its flags.
    shown: { ...answers.shown, smoothing: 'span' in settings ? { kernel, boundary, bandwidth, step } : { kernel } },
  };
}
