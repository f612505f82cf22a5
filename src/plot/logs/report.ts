// The report on a site's drill logs.
import { rounded } from '../../core/errors.js';
import type { Report, ReportBlock, ReportSection } from '../report.js';
import type { Figure, Layer, Panel } from '../types.js';
import { collarLayers, logPlanPanel, mapPanel, thicknessPanel, windowPanels } from './plans.js';
import type { LogResults } from './results.js';
import { defaultSections, pathOf, type SectionLine } from './section-lines.js';
import { logSectionPanel } from './sections.js';
import {
  checkSite,
  classAt,
  depthAbove,
  depthOf,
  groundLevels,
  nameOf,
  rangeOf,
  thicknessesOf,
  type LogSite,
} from './site.js';
import { logStripPanel, transitionPanels } from './strips.js';
import { readingSections, validationSection, verdictOf } from './tables.js';

const MOST_STRIPS = 120;
const STRIPS_IN_ROW = 7;
const PAGE_WIDTH = 1160;

/** To the power of ten below a twelfth of the extent. */
function roundWithin(value: number, extent: number): number {
  const unit = 10 ** Math.floor(Math.log10(extent / 12));
  return Number((Math.round(value / unit) * unit).toPrecision(12));
}

/** One in each of `count` bands of depth, at the round level where the logs and the model show most of both classes. */
function plansOf(site: LogResults, count: number): Panel[] {
  const given = [
    ...(site.depths ?? []).map((depth) => ({ depth })),
    ...(site.elevations ?? []).map((elevation) => ({ elevation })),
  ];
  if (given.length > 0) return given.map((level) => logPlanPanel(site, level));
  const extent = depthAbove(site.holes, 0.92);
  const byDepth = site.model.datum === 'depth';
  const grounds = groundLevels(site);
  const usualGround = [...grounds].sort((a, b) => a - b)[grounds.length >> 1];
  const mixture = (found: readonly unknown[]): number => {
    const [conductive, other] = [true, false].map((kind) => found.filter((each) => each === kind).length);
    return (conductive * other) / (conductive + other + 1);
  };
  const [x, y] = [site.holes.map((hole) => hole.x), site.holes.map((hole) => hole.y)];
  const interest = (level: number): number => {
    const z = grounds.map((ground) => (byDepth ? ground - level : level));
    const found = site.holes.map((hole, index) => classAt(hole, byDepth ? level : grounds[index] - level));
    const { estimate } = site.model.predict({ x, y, z });
    return (
      mixture(found) + 2 * mixture(found.map((kind, index) => (kind === undefined ? null : estimate[index] > 0.5)))
    );
  };
  return Array.from({ length: count }, (_, band) => {
    const depths = [0.5, 0.35, 0.65, 0.2, 0.8].map((share) => ((band + share) * extent) / count);
    const levels = depths.map((depth) => roundWithin(byDepth ? depth : usualGround - depth, extent));
    const interests = levels.map(interest);
    const level = levels[interests.indexOf(Math.max(...interests))];
    return logPlanPanel(site, byDepth ? { depth: level } : { elevation: level });
  });
}

function linesOf(site: LogResults): (SectionLine & { letter: string })[] {
  return (site.sections ?? defaultSections(site)).map((line, index) => {
    const letter = index < 26 ? String.fromCharCode(65 + index) : String(index + 1);
    return { title: `Section ${letter}–${letter}′`, ...line, letter };
  });
}

const sectionsOf = (site: LogResults): Panel[] =>
  linesOf(site).map(({ letter, ...line }) => logSectionPanel(site, line));

function traceLayers(site: LogResults): Layer[] {
  return linesOf(site).flatMap(({ letter, ...line }): Layer[] => {
    const along = (places: readonly (readonly number[])[]): { x: number[]; y: number[] } => ({
      x: places.map(([x]) => x),
      y: places.map(([, y]) => y),
    });
    return [
      { type: 'line', ...along(pathOf(line).vertices), color: '#b2182b', width: 1.3, dashed: true },
      { type: 'text', ...along([line.from, line.to]), text: [letter, `${letter}′`], color: '#b2182b' },
    ];
  });
}

/** The fifth of the usual depth in which the holes hold least conductive material. */
function likelyAquitard({ holes }: LogSite): number[] {
  const extent = depthAbove(holes, 0.9);
  const shareWithin = ([top, bottom]: number[]): number => {
    const parts = holes.map((hole) => thicknessesOf(hole, top, bottom));
    const [conductive, other] = [0, 1].map((kind) => parts.reduce((sum, part) => sum + part[kind], 0));
    return conductive + other > 0 ? conductive / (conductive + other) : 2;
  };
  const candidates = Array.from({ length: 15 }, (_, k) =>
    [k + 1, k + 5].map((part) => roundWithin((part * extent) / 20, extent)),
  );
  return candidates.reduce((best, other) => (shareWithin(other) < shareWithin(best) ? other : best));
}

/** Side by side, unless the site is a long strip from west to east. */
function mapColumns({ holes }: LogSite): number {
  const [width, height] = [holes.map(({ x }) => x), holes.map(({ y }) => y)]
    .map(rangeOf)
    .map(([least, most]) => most - least);
  return width > 3 * height ? 1 : 2;
}

/** Plans with the lines of the sections, and those sections. */
export function logFigure(results: LogResults): Figure {
  checkSite(results);
  const plans = plansOf(results, 2).map((plan) => ({
    ...plan,
    layers: [...plan.layers, ...traceLayers(results)],
  }));
  return { title: results.title, columns: mapColumns(results), panels: [...plans, ...sectionsOf(results)] };
}

function stripSection(results: LogResults): ReportSection {
  const { holes, model, unit } = checkSite(results);
  // Holes of like depth share a row and its scale.
  const shown = holes
    .map((hole, index) => ({ ...hole, id: nameOf(hole, index) }))
    .filter((hole) => depthOf(hole) > 0)
    .sort((a, b) => depthOf(b) - depthOf(a))
    .slice(0, MOST_STRIPS);
  const panels = shown.map((hole, index): Panel => {
    const place = index % STRIPS_IN_ROW;
    const depth = depthOf(shown[index - place]);
    const panel = logStripPanel(hole, { unit, model, smoothing: results.smoothing, depth });
    return place === 0 ? panel : { ...panel, y: { ...panel.y, title: undefined, labels: false } };
  });
  const which = shown.length < holes.length ? `The ${shown.length} deepest holes` : 'The holes, from the deepest';
  const text = `${which}. The bar is the log: green is conductive, orange is not, gray is unknown. The green curve is the log smoothed by itself, from 0 to 1. The dashed curve is the model's probability at the hole, which also draws on the holes around.`;
  const rows = Array.from({ length: Math.ceil(panels.length / STRIPS_IN_ROW) }, (_, row): ReportBlock => {
    const some = panels.slice(row * STRIPS_IN_ROW, (row + 1) * STRIPS_IN_ROW);
    const width = Math.max(240, (1.15 * PAGE_WIDTH * some.length) / STRIPS_IN_ROW);
    return { type: 'figure', figure: { columns: STRIPS_IN_ROW, panels: some, width } };
  });
  return { title: 'Logs and smoothed profiles', blocks: [{ type: 'text', text }, ...rows] };
}

function siteMap(results: LogResults): Panel {
  const { holes, unit } = checkSite(results);
  const panel = mapPanel(results, 'Holes and section lines', [
    ...traceLayers(results),
    ...collarLayers(results, holes.map(depthOf)),
  ]);
  // With room for the names above the northernmost holes.
  const places = [
    ...holes.map(({ x, y }) => [x, y]),
    ...linesOf(results).flatMap(({ from, via = [], to }) => [from, ...via, to]),
  ];
  const [[west, east], [south, north]] = [0, 1].map((axis) => rangeOf(places.map((place) => place[axis])));
  const room = 0.035 * Math.max(east - west, north - south) || 1;
  return {
    ...panel,
    y: { ...panel.y, domain: [south - room, north + room] },
    color: { title: `Depth of the hole (${unit})`, scheme: 'blues' },
  };
}

export function logReport(results: LogResults): Report {
  const { holes, model, unit } = checkSite(results);
  const { validation, thickness, warnings, command } = results;
  const figure = (panels: Panel[], columns: number, caption: string): ReportBlock => ({
    type: 'figure',
    figure: { panels, columns, width: PAGE_WIDTH },
    caption,
  });
  const between = results.between ?? likelyAquitard(results);
  const facts = {
    Holes: holes.length,
    Logged: `${rounded(holes.reduce((sum, hole) => sum + depthOf(hole), 0))} ${unit}`,
    'Conductive, of what is classed': `${Math.round(100 * model.proportion)}%`,
    ...(thickness && { 'Unclassed or missing': `${rounded(thickness.unclassed + thickness.gaps)} ${unit}` }),
    Model: `${model.model}, by ${model.datum}`,
    ...(validation && { 'Brier score': rounded(validation.brier, 3), Baseline: rounded(validation.baselineBrier, 3) }),
  };
  const panels = sectionsOf(results);
  const usualDepth = depthAbove(holes, 0.75);
  const sections: ReportSection[] = [
    {
      title: 'Summary',
      blocks: [
        { type: 'facts', facts },
        ...(validation ? [{ type: 'text', text: verdictOf(validation) } as const] : []),
        figure([siteMap(results)], 1, ''),
      ],
    },
    {
      title: 'Sections',
      blocks: panels.map((panel, index) =>
        figure(
          [panel],
          1,
          index === 0
            ? 'The black line is the 0.5 contour, the likely boundary of the conductive material; the dashed ones are 0.25 and 0.75. Without a black line, one class is the likelier throughout. Where the logs are unknown or have ended, the probability rests on holes farther away; gray marks where none is near.'
            : '',
        ),
      ),
    },
    {
      title: 'Plans',
      blocks: [
        figure(
          plansOf(results, 4),
          mapColumns(results),
          'Dots are the holes that reach this level, colored as they were logged there. Contours are as in the sections.',
        ),
        figure(
          [thicknessPanel(results, roundWithin(usualDepth, usualDepth))],
          1,
          'All conductive layers together, whether or not they are joined.',
        ),
      ],
    },
    {
      title: `Windows between ${between[0]} and ${between[1]} ${unit} deep`,
      blocks: [
        figure(
          windowPanels(results, between),
          mapColumns(results),
          `The chance that a vertical line meets only conductive material between these depths, and that it meets any. Each dot is a hole's own answer: green for yes, orange for no, gray if its log cannot tell.${results.between ? '' : ' These are the depths with the least conductive material in the logs; --between chooses others.'}`,
        ),
      ],
    },
    {
      title: 'The whole site by depth',
      blocks: [
        figure(
          transitionPanels(results),
          3,
          "An intensity is the rate at which a class ends, going down: one over it is that class's mean thickness there. The probabilities are Aalen and Johansen's: where the two curves meet, the class at the top no longer tells anything.",
        ),
      ],
    },
    ...(validation ? [validationSection(validation)] : []),
    stripSection(results),
    ...readingSections(results),
  ];
  const subtitle = 'The probability of conductive material, from drill logs';
  return {
    title: results.title ?? 'Drill logs',
    subtitle,
    sections: sections.filter(({ blocks }) => blocks.length > 0),
    warnings,
    command,
  };
}
