// The plans and sections that a site gets when none are asked for, and the figure made of them.
import type { Figure, Layer, Panel } from '../types.js';
import { strung } from './field.js';
import { keyOf, UNKNOWN } from './lithology.js';
import { logPlanPanel, mapPanel, surfacePanels } from './plans.js';
import type { AnyResults } from './results.js';
import { defaultSections, pathOf, type SectionLine } from './section-lines.js';
import { logSectionPanel } from './sections.js';
import {
  boxOf,
  checkSite,
  collarsOf,
  depthAbove,
  depthOf,
  groundLevels,
  intervalAt,
  nameOf,
  rangeOf,
  roundWithin,
  type AnySite,
} from './site.js';

const MOST_REALIZATIONS = 4;
const MOST_NAMED = 200;
/** The pixels along the longer side of the report's map, at least, and the most that a letter of a name takes. */
const [MAP_PIXELS, LETTER_PIXELS] = [600, 7];
const TRACE_COLOR = '#b2182b';

export type Line = SectionLine & { readonly letter: string };

/** The levels that were asked for. Otherwise one in each of `count` bands of depth, where the logs differ most. */
export function plansOf(site: AnyResults, count: number): Panel[] {
  const { holes, model, depths = [], elevations = [] } = site;
  const given = [...depths.map((depth) => ({ depth })), ...elevations.map((elevation) => ({ elevation }))];
  if (given.length > 0 || count === 0) return given.map((level) => logPlanPanel(site, level));
  const byDepth = 'datum' in model && model.datum === 'depth';
  const [grounds, key] = [groundLevels(site), keyOf(model)];
  const usualGround = grounds.toSorted((a, b) => a - b)[grounds.length >> 1];
  // Where the deep holes stand on high ground, a level as far below the usual ground would be under all the logs.
  const [lowest] = rangeOf(holes.map((hole, index) => grounds[index] - depthOf(hole)));
  const extent = Math.min(depthAbove(holes, 0.85), (!byDepth && usualGround - lowest) || Infinity);
  const variety = (level: number): number => {
    const found = holes.flatMap((hole, index) => intervalAt(hole, byDepth ? level : grounds[index] - level) ?? []);
    const classes = found.flatMap((interval): unknown[] =>
      key.kindOf(interval) === UNKNOWN
        ? []
        : [model.method === 'stratigraphy' ? interval.conductive === true : key.kindOf(interval)],
    );
    const counts = [...new Set(classes)].map((kind) => classes.filter((each) => each === kind).length);
    return counts.reduce((sum, own) => sum + own * (classes.length - own), 0) / (classes.length + 1);
  };
  return Array.from({ length: count }, (_, band) => {
    const tried = [0.5, 0.35, 0.65, 0.2, 0.8].map((share) => ((band + share) * extent) / count);
    const levels = tried.map((depth) => roundWithin(byDepth ? depth : usualGround - depth, extent));
    const varieties = levels.map(variety);
    const level = levels[varieties.indexOf(Math.max(...varieties))];
    return logPlanPanel(site, byDepth ? { depth: level } : { elevation: level });
  });
}

export function linesOf(site: AnyResults): Line[] {
  return (site.sections ?? defaultSections(site)).map((line, index) => {
    const letter = index < 26 ? String.fromCharCode(65 + index) : String(index + 1);
    return { title: `Section ${letter}–${letter}′`, ...line, letter };
  });
}

export const withoutLetter = ({ letter: _, ...line }: Line): SectionLine => line;

export function realizationPanels(site: AnyResults, lines: readonly Line[]): Panel[] {
  const { count = 0, ...options } = (lines.length > 0 && site.realizations) || {};
  return Array.from({ length: Math.min(count, MOST_REALIZATIONS) }, (_, index) =>
    logSectionPanel(
      { ...site, realization: { index, ...options } },
      { ...withoutLetter(lines[0]), title: `${lines[0].title}: realization ${index + 1}` },
    ),
  );
}

function traceLayers(lines: readonly Line[]): Layer[] {
  return lines.flatMap((line): Layer[] => [
    { type: 'line', ...strung([pathOf(withoutLetter(line)).vertices]), color: TRACE_COLOR, width: 1.3, dashed: true },
    {
      type: 'text',
      x: [line.from[0], line.to[0]],
      y: [line.from[1], line.to[1]],
      text: [line.letter, `${line.letter}′`],
      color: TRACE_COLOR,
    },
  ]);
}

/** Side by side, unless the site is a long strip from west to east. */
export function mapColumns(site: AnySite, most = 2): number {
  const [width, height] = boxOf(site).map(([least, greatest]) => greatest - least);
  return width > 3 * height ? 1 : most;
}

export function siteMap(site: AnySite, lines: readonly Line[]): Panel {
  const { holes, unit } = checkSite(site);
  const places = [
    ...holes.flatMap((hole) => [hole, ...(hole.path ?? [])]).map(({ x, y }) => [x, y]),
    ...lines.flatMap(({ from, via = [], to }) => [from, ...via, to]),
  ];
  const [[west, east], [south, north]] = [0, 1].map((axis) => rangeOf(places.map((place) => place[axis])));
  const pixel = Math.max((east - west) / 1.6, north - south) / MAP_PIXELS || 1;
  // A name is left out where it would cover another hole.
  const named = (holes.length > MOST_NAMED ? [] : holes)
    .map((hole, index) => ({ x: hole.x, y: hole.y + 3 * pixel, name: nameOf(hole, index), depth: depthOf(hole) }))
    .filter(({ x, y, name }) =>
      holes.every(
        (other) =>
          Math.abs(other.x - x) > (5 + (LETTER_PIXELS * name.length) / 2) * pixel ||
          other.y < y - 2 * pixel ||
          other.y > y + 19 * pixel,
      ),
    )
    .sort((a, b) => b.depth - a.depth);
  const paths = holes.flatMap(({ path }) => (path ? [path.map(({ x, y }) => [x, y])] : []));
  const layers: Layer[] = [
    ...traceLayers(lines),
    ...(paths.length > 0
      ? [{ type: 'line', ...strung(paths), color: '#555555', width: 1, label: 'Course of an inclined hole' } as const]
      : []),
    { type: 'points', ...collarsOf(holes), values: holes.map(depthOf), radius: 4 },
    { type: 'text', ...collarsOf(named), text: named.map(({ name }) => name) },
  ];
  const panel = mapPanel(site, 'Holes and section lines', layers, {
    title: `Depth of the hole (${unit})`,
    colors: ['#9ecae1', '#08306b'],
  });
  const [across, up] = [45 * pixel, 28 * pixel];
  return {
    ...panel,
    x: { ...panel.x, domain: [west - across, east + across] },
    y: { ...panel.y, domain: [south - up, north + up] },
  };
}

/**
 * Plans with the lines of the sections, and those sections.
 *
 * @example
 * const svg = renderSvg(logFigure({ holes, model, depths: [10, 20] }));
 */
export function logFigure(results: AnyResults): Figure {
  const { model } = checkSite(results);
  const lines = linesOf(results);
  const levels = plansOf(results, model.method === 'horizons' ? 0 : 2);
  const [first] = levels.length > 0 ? [] : surfacePanels(results).values();
  const plans = (first ? [first.elevation, first.thickness] : levels).map((plan) => ({
    ...plan,
    layers: [...plan.layers, ...traceLayers(lines)],
  }));
  const sections = lines.map((line) => logSectionPanel(results, withoutLetter(line)));
  return {
    title: results.title,
    columns: mapColumns(results),
    panels: [...plans, ...sections, ...realizationPanels(results, lines)],
  };
}
