// The parts of the report that are mostly numbers and text.
import { rollups, sum } from 'd3-array';
import { counted } from '../../core/errors.js';
import type { StratigraphyValidation } from '../../index.js';
import type { ReportBlock, ReportSection } from '../report.js';
import type { Panel } from '../types.js';
import type { LogResults } from './results.js';
import { checkSite, CLASSES, depthOf, nameOf, thicknessesOf } from './site.js';

const MOST_ROWS = 5000;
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

const percent = (share: number): string => (Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`);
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

function table(columns: string[], rows: (string | number | null | undefined)[][], caption = ''): ReportBlock {
  const cut = rows.length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${rows.length} are shown.` : '';
  return { type: 'table', columns, rows: rows.slice(0, MOST_ROWS), caption: caption + cut };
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
      table(['Model', 'Brier score', 'Skill'], [...rows, ['Baseline: overall proportion', fixed(baselineBrier), '0%']]),
      {
        type: 'figure',
        figure: { panels: scored.length > 1 ? panels : panels.slice(1), columns: 2 },
        caption: 'Honest probabilities lie on the diagonal. Larger dots stand for more of the logs.',
      },
    ],
  };
}

const classLabel = (conductive: boolean | null): string =>
  CLASSES.find((kind) => kind.conductive === conductive)!.label;

/** Engineers' descriptions are nearly all distinct, so they are summed by the word that decided. */
function soilTable(descriptions: NonNullable<LogResults['descriptions']>, unit: string): ReportBlock {
  const sums = rollups(
    descriptions,
    (some) => sum(some, ({ thickness }) => thickness),
    ({ conductive }) => conductive,
    ({ soil }) => soil,
  );
  const rows = sums.flatMap(([conductive, soils]) =>
    soils.map(([soil, thickness]) => [soil || '(no known word)', classLabel(conductive), thickness]),
  );
  return table(['Decided by', 'Class', `Thickness (${unit})`], rows);
}

/** The holes, how their descriptions were classed, what was wrong with them, and the model's settings. */
export function readingSections(results: LogResults): ReportSection[] {
  const { holes, model, unit } = checkSite(results);
  const { descriptions, problems, validation } = results;
  const holeRows = holes.map((hole, index) => {
    const [conductive, other] = thicknessesOf(hole);
    const place = [hole.x, hole.y, hole.ground].map((value) =>
      Number.isFinite(value) ? String(Number(value!.toFixed(2))) : '',
    );
    const scores = validation ? [validation.byHole.brier[index], validation.byHole.baselineBrier[index]] : [];
    const lengths = [depthOf(hole), conductive, other, depthOf(hole) - conductive - other].map((length) =>
      Number(length.toFixed(6)),
    );
    return [nameOf(hole, index), ...place, ...lengths, ...scores.map((score) => Number(score.toFixed(3)))];
  });
  const lengthNames = ['Ground', 'Depth', 'Conductive', 'Not conductive', 'Unknown'].map((name) => `${name} (${unit})`);
  const sections: ReportSection[] = [
    {
      title: 'Holes',
      blocks: [table(['Hole', 'x', 'y', ...lengthNames, ...(validation ? ['Brier score', 'Baseline'] : [])], holeRows)],
    },
  ];
  if (descriptions) {
    const rows = descriptions.map(({ description, soil, conductive, intervals, thickness }) => {
      return [description || '(blank)', soil, classLabel(conductive), intervals, thickness];
    });
    const caption =
      'The thickest first. Check these: a table given with --class-table overrides any word or description.';
    const columns = ['Description', 'Decided by', 'Class', 'Intervals', `Thickness (${unit})`];
    sections.push({
      title: 'How descriptions were classed',
      blocks: [soilTable(descriptions, unit), table(columns, rows, caption)],
    });
  }
  if (problems?.length) {
    // The faults that change a log come before those that only describe it.
    const mild = ({ code }: (typeof problems)[number]): number =>
      Number(code === 'unsorted-rows' || code === 'short-hole');
    const rows = [...problems]
      .sort((a, b) => mild(a) - mild(b))
      .map(({ hole, file, line, code, found, rule }) => [
        hole,
        `${file.replace(/.*[/\\]/, '')}:${line}`,
        code,
        found,
        rule,
      ]);
    sections.push({ title: 'Faults in the logs', blocks: [table(['Hole', 'Line', 'Fault', 'Found', 'Rule'], rows)] });
  }
  const settings = Object.entries({ model: model.model, datum: model.datum, step: model.step, ...model.settings });
  const rows = settings.map(([name, value]) => [name, String(value)]);
  return [
    ...sections,
    {
      title: 'Settings',
      blocks: [table(['Setting', 'Value'], rows, 'As given, or as chosen by leaving out whole holes.')],
    },
  ];
}
