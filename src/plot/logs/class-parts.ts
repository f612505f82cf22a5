// The report's parts on facies, and on ordered units.
import { rounded } from '../../core/errors.js';
import type { FaciesModel, HorizonModel } from '../../index.js';
import type { ReportBlock, ReportSection } from '../report.js';
import type { Layer, Panel } from '../types.js';
import { mapColumns, plansOf } from './figure.js';
import { keyOf } from './lithology.js';
import { figureBlock, percent, settingsSection, tableBlock, type ModelPart } from './part.js';
import { surfacePanels } from './plans.js';
import type { AnyResults, LogResults } from './results.js';
import { checkSite } from './site.js';
import { barSection } from './strips.js';

/** The commonest classes, which get a chart and a column of their own. */
const MOST_CHARTED = 9;

function planSection(results: AnyResults, count: number): ReportSection {
  const plans = plansOf(results, count);
  const caption = 'Dots are the holes that reach this level, colored as they were logged there.';
  return { title: 'Plans', blocks: plans.length > 0 ? [figureBlock(plans, mapColumns(results), caption)] : [] };
}

function transitionBlocks(results: LogResults<FaciesModel>): ReportBlock[] {
  const { model, unit } = checkSite(results);
  const { classes, transitions } = model;
  const { proportions, meanThicknesses, embedded } = transitions;
  const shown = [...classes.keys()].sort((a, b) => proportions[b] - proportions[a]).slice(0, MOST_CHARTED);
  const { kinds } = keyOf(model);
  const lags = Array.from({ length: 41 }, (_, step) => (step * meanThicknesses[shown[0]]) / 13);
  const matrices = lags.map((lag) => model.transitionProbabilities(lag));
  const panels = shown.map((from): Panel => {
    const layers = shown.map((to): Layer => ({
      type: 'line',
      x: lags,
      y: matrices.map((matrix) => matrix[from][to]),
      color: kinds[to].color,
      label: from === shown[0] ? classes[to] : undefined,
    }));
    return {
      title: `Below ${classes[from]}`,
      x: { title: `Distance down (${unit})` },
      y: { title: 'Probability', domain: [0, 1] },
      layers,
    };
  });
  const rows = classes.map((name, from) => [
    name,
    percent(proportions[from]),
    Number(rounded(meanThicknesses[from], 3)),
    ...shown.map((to) => (to === from ? '' : percent(embedded[from][to]))),
  ]);
  return [
    tableBlock(
      ['Facies', 'Share', `Mean thickness (${unit})`, ...shown.map((to) => `On ${classes[to]}`)],
      rows,
      'Where a layer ends, the chance of each facies under it.',
    ),
    figureBlock(
      panels,
      3,
      'The chance of each facies at a distance below a given one, in the Markov chain with these thicknesses and transitions.',
    ),
  ];
}

export function faciesPart(results: LogResults<FaciesModel>): ModelPart {
  const { classes, skill, datum, step, settings } = results.model;
  const text =
    skill > 0
      ? `With each hole left out in turn, the model's squared error was ${percent(skill)} less than that of the overall proportions. Its settings were chosen on the same holes, so new ones may do a little worse.`
      : 'With each hole left out in turn, the model did no better than the overall proportions: do not read boundaries from these maps.';
  return {
    subtitle: 'The likeliest facies, from drill logs',
    facts: { Facies: classes.length, Skill: percent(skill) },
    verdict: [{ type: 'text', text }],
    sectionCaption:
      'Each place has its likeliest facies, so thin and rare ones show only near their holes. Realizations keep their true shares.',
    sections: [
      planSection(results, 4),
      { title: 'Transitions', blocks: transitionBlocks(results) },
      barSection(results),
    ],
    appendices: [settingsSection({ datum, step, ...settings })],
  };
}

export function unitsPart(results: LogResults<HorizonModel>): ModelPart {
  const { model, unit } = checkSite(results);
  const rows = model.fits.map(({ contacts, bounds, error }, index) => [
    model.units[index],
    contacts,
    bounds,
    Number(error.toPrecision(3)),
  ]);
  const caption =
    'A hole bounds a base if it ends in the unit or lacks it. The error is that of the contacts, each predicted from the other holes.';
  const plans = [...surfacePanels(results).values()].map((panels) =>
    figureBlock(Object.values(panels), mapColumns(results, 3)),
  );
  return {
    subtitle: 'Layers and their surfaces, from drill logs',
    facts: { Units: model.units.length },
    verdict: [tableBlock(['Base of', 'Contacts', 'Bounds', `Root mean squared error (${unit})`], rows, caption)],
    sectionCaption:
      'The surfaces pass through the contacts at the holes themselves. A log that lies off the line may therefore differ from the section beside it.',
    sections: [{ title: 'Surfaces', blocks: plans }, planSection(results, 0), barSection(results)],
    appendices: [],
  };
}
