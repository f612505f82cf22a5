// The parts of the report that are mostly numbers and text.
import { rollups, sum } from 'd3-array';
import { counted } from '../../core/errors.js';
import type { StratigraphyValidation } from '../../index.js';
import type { ReportSection } from '../report.js';
import type { Panel } from '../types.js';
import { isHarmless } from '../../io/logs/problems.js';
import { kindOf } from '../../io/logs/tally.js';
import { percent, tableBlock } from './part.js';
import type { AnyResults, LogResults } from './results.js';
import { checkSite, depthOf, nameOf, thicknessesOf } from './site.js';

/** Below this skill, a map adds little to the overall proportion. */
const WEAK_SKILL = 0.15;

const MODEL_NAMES = {
  kernel: 'Direct kernel estimator',
  nmp: 'NMP: Markov transitions',
  'npp-1': 'NPP-1: rate of interfaces',
  'npp-2': 'NPP-2: smoothed logs and loess',
  'indicator-kriging': 'Indicator kriging',
  'neural-kriging': 'Neural kriging',
};

const fixed = (score: number): string => (Number.isNaN(score) ? '' : score.toFixed(4));

export function verdictOf({ skill, skillError }: StratigraphyValidation): string {
  if (!(skill > 0))
    return "On holes that it had not seen, the model did no better than the site's overall proportion. The holes are too far apart to correlate: do not read boundaries from these maps.";
  const gain = `On holes that it had not seen, the model's squared error was ${percent(skill)} less than that of the site's overall proportion, give or take ${percent(skillError)}.`;
  if (skill < 2 * skillError)
    return `${gain} That could be chance: the maps show broad trends at best, and single lenses cannot be traced between holes.`;
  return skill < WEAK_SKILL
    ? `${gain} That is little: the maps show broad trends, and single lenses cannot be traced between holes.`
    : gain;
}

export function validationSection(validation: StratigraphyValidation): ReportSection {
  const { scores, baselineBrier, reliability, folds, scoredHoles } = validation;
  const rows = scores.map(({ model, brier, skill, skillError }, index) => [
    MODEL_NAMES[model] + (index ? '' : ' (mapped here)'),
    fixed(brier),
    Number.isNaN(skill) ? '' : `${percent(skill)} ± ${percent(skillError)}`,
  ]);
  const scored = scores.filter(({ brier }) => !Number.isNaN(brier));
  const most = Math.max(...reliability.map(({ points }) => points));
  const panels: Panel[] = [
    {
      title: 'Brier score: lower is better',
      y: { categories: scored.map(({ model }) => model), reverse: true },
      layers: [
        { type: 'bars', x: scored.map(({ brier }) => brier), y: scored.map((_, index) => index) },
        { type: 'rule', x: baselineBrier, label: 'Overall proportion', color: '#111111', dashed: true },
      ],
    },
    {
      title: 'Are the probabilities honest?',
      x: { title: 'Probability given', domain: [0, 1] },
      y: { title: 'Share found conductive', domain: [0, 1] },
      layers: [
        { type: 'line', x: [0, 1], y: [0, 1], color: '#999999', dashed: true, width: 1 },
        {
          type: 'points',
          x: reliability.map(({ probability }) => probability),
          y: reliability.map(({ observed }) => observed),
          radius: reliability.map(({ points }) => 2 + 7 * Math.sqrt(points / most)),
        },
      ],
    },
  ];
  const text = `${counted(scoredHoles, 'hole')} were dealt into ${folds} folds. Each fold was predicted from the others, with all tuning done again without it. The Brier score is the mean of (probability − class)² down those holes, and skill is how far it is below the baseline's, with its standard error over the holes.`;
  return {
    title: 'Validation',
    blocks: [
      { type: 'text', text },
      tableBlock(
        ['Model', 'Brier score', 'Skill'],
        [...rows, ['Baseline: overall proportion', fixed(baselineBrier), '0%']],
      ),
      {
        type: 'figure',
        figure: { panels: scored.length > 1 ? panels : panels.slice(1), columns: 2 },
        caption: 'Honest probabilities lie on the diagonal. Larger dots stand for more of the logs.',
      },
    ],
  };
}

const CLASS_LABELS = { conductive: 'Conductive', nonconductive: 'Not conductive', rock: 'Rock', unclassed: 'Unknown' };

export function holeSection(results: AnyResults): ReportSection {
  const { holes, model, unit, validation } = checkSite(results);
  const ofSoils = model.method === 'stratigraphy';
  const rows = holes.map((hole, index) => {
    const [conductive, other] = thicknessesOf(hole);
    const place = [hole.x, hole.y, hole.ground].map((value) =>
      Number.isFinite(value) ? String(Number(value!.toFixed(2))) : '',
    );
    const lengths = [depthOf(hole), ...(ofSoils ? [conductive, other, depthOf(hole) - conductive - other] : [])];
    const scores = validation ? [validation.byHole.brier[index], validation.byHole.baselineBrier[index]] : [];
    return [nameOf(hole, index), ...place, ...[...lengths, ...scores].map((value) => Number(value.toFixed(3)))];
  });
  const lengthNames = ['Ground', 'Depth', ...(ofSoils ? ['Conductive', 'Not conductive', 'Unknown'] : [])].map(
    (name) => `${name} (${unit})`,
  );
  return {
    title: 'Holes',
    blocks: [tableBlock(['Hole', 'x', 'y', ...lengthNames, ...(validation ? ['Brier score', 'Baseline'] : [])], rows)],
  };
}

export function classingSection(results: LogResults): ReportSection[] {
  const { descriptions, unit } = checkSite(results);
  if (!descriptions) return [];
  // Engineers' descriptions are nearly all distinct, so they are also summed by the word that decided.
  const sums = rollups(
    descriptions,
    (some) => sum(some, ({ thickness }) => thickness),
    kindOf,
    ({ soil }) => soil,
  );
  const bySoil = sums.flatMap(([kind, soils]) =>
    soils.map(([soil, thickness]) => [soil || '(no known word)', CLASS_LABELS[kind], thickness]),
  );
  const rows = descriptions.map((entry) => [
    entry.description || '(blank)',
    entry.soil,
    CLASS_LABELS[kindOf(entry)],
    entry.intervals,
    entry.thickness,
  ]);
  const caption =
    'The thickest first. Check these: a table given with --class-table overrides any word or description.';
  const blocks = [
    tableBlock(['Decided by', 'Class', `Thickness (${unit})`], bySoil),
    tableBlock(['Description', 'Decided by', 'Class', 'Intervals', `Thickness (${unit})`], rows, caption),
  ];
  return [{ title: 'How descriptions were classed', blocks }];
}

/** Only the faults that change a log. */
export function faultSection({ problems = [] }: AnyResults): ReportSection[] {
  const rows = problems
    .filter(({ code }) => !isHarmless(code))
    .map(({ hole, file, line, code, found, rule }) => [
      hole,
      `${file.replace(/.*[/\\]/, '')}:${line}`,
      code,
      found,
      rule,
    ]);
  return rows.length > 0
    ? [{ title: 'Faults in the logs', blocks: [tableBlock(['Hole', 'Line', 'Fault', 'Found', 'Rule'], rows)] }]
    : [];
}
