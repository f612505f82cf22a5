// Charts against depth.
import { logTransitions, smoothLog, type DrillLog, type SmoothLogOptions } from '../../index.js';
import type { ReportBlock, ReportSection } from '../report.js';
import type { Axis, Layer, Panel } from '../types.js';
import { keyOf, LITHOLOGY, logLayers } from './lithology.js';
import { figureBlock, PAGE_WIDTH } from './part.js';
import type { LogResults } from './results.js';
import { checkSite, depthAbove, depthOf, nameOf, type AnyLog, type AnySite, type LogSite } from './site.js';

const LINE_COLORS = { conductive: '#c98600', nonconductive: '#3d719b' };
const MOST_LOGS = 120;
const [STRIPS_IN_ROW, BARS_IN_ROW] = [7, 12];

const depthAxis = (unit: string, depth: number): Axis => ({
  title: `Depth (${unit})`,
  reverse: true,
  domain: [0, depth],
});

const rockAsTight = ({ intervals }: DrillLog): DrillLog['intervals'] =>
  intervals.map((interval) => (interval.rock ? { ...interval, conductive: interval.conductive ?? false } : interval));

export interface StripOptions {
  readonly unit?: string;
  /** Where the panel ends. Default: with the log. */
  readonly depth?: number;
  readonly smoothing?: SmoothLogOptions;
}

/**
 * One log beside its smoothed profile and, if there is a model, that model's probability at the hole.
 *
 * @example
 * const strip = logStripPanel(holes[0], { unit: 'm' });
 */
export function logStripPanel(hole: DrillLog, options: StripOptions & Partial<Pick<LogSite, 'model'>> = {}): Panel {
  const { unit = 'm', depth = depthOf(hole), model, smoothing } = options;
  const layers: Layer[] = [{ type: 'rule', x: 0.5, color: '#999999', dashed: true, width: 1 }];
  let subtitle = 'Nothing classed';
  const intervals = rockAsTight(hole);
  if (intervals.some(({ top, bottom, conductive }) => conductive !== null && bottom > top)) {
    const { depth: y, proportion, bandwidth } = smoothLog({ intervals }, smoothing);
    subtitle = `Bandwidth ${Number(bandwidth.toPrecision(2))} ${unit}`;
    layers.push({
      type: 'band',
      y,
      low: y.map(() => 0),
      high: proportion,
      color: LINE_COLORS.conductive,
      opacity: 0.18,
    });
    layers.push({ type: 'line', x: proportion, y, color: LINE_COLORS.conductive, width: 1.5 });
    if (model) {
      const profile = model.profile(hole);
      const count = profile.depth.filter((level) => level <= depthOf(hole)).length;
      layers.push({
        type: 'line',
        x: profile.probability.slice(0, count),
        y: profile.depth.slice(0, count),
        color: '#111111',
        width: 1.2,
        dashed: true,
      });
    }
  }
  return {
    title: hole.id,
    subtitle,
    aspect: 2,
    x: { domain: [-0.3, 1.03] },
    y: depthAxis(unit, depth),
    layers: [
      ...layers,
      ...logLayers([{ hole: { ...hole, path: undefined }, at: (level) => [-0.15, level] }], LITHOLOGY, 14, false),
    ],
  };
}

/** The deepest holes with their names, in rows. Holes of like depth share a row and its scale. */
function rowsOf<Hole extends AnyLog>(holes: readonly Hole[], length: number): { rows: Hole[][]; which: string } {
  const shown = holes
    .map((hole, index) => ({ ...hole, id: nameOf(hole, index) }))
    .filter((hole) => depthOf(hole) > 0)
    .sort((a, b) => depthOf(b) - depthOf(a))
    .slice(0, MOST_LOGS);
  const rows = Array.from({ length: Math.ceil(shown.length / length) }, (_, row) =>
    shown.slice(row * length, (row + 1) * length),
  );
  return {
    rows,
    which: shown.length < holes.length ? `The ${shown.length} deepest holes` : 'The holes, from the deepest',
  };
}

/** The logs side by side, in the colors of the model's classes or of their soils. */
export function barSection(site: AnySite): ReportSection {
  const { holes, model, unit } = checkSite(site);
  const { rows, which } = rowsOf(holes, BARS_IN_ROW);
  const blocks = rows.map((row) => {
    const logs = row.map((hole, place) => ({
      hole: { ...hole, path: undefined },
      at: (depth: number) => [place, depth],
    }));
    const x = { categories: Array.from({ length: BARS_IN_ROW }, (_, place) => row[place]?.id ?? '') };
    return figureBlock(
      [{ x, y: depthAxis(unit, depthOf(row[0])), aspect: 0.3, layers: logLayers(logs, keyOf(model), 26, true) }],
      1,
    );
  });
  return { title: 'Logs', blocks: [{ type: 'text', text: `${which}.` }, ...blocks] };
}

export function stripSection(results: LogResults): ReportSection {
  const { holes, model, unit, smoothing } = checkSite(results);
  const { rows, which } = rowsOf(holes, STRIPS_IN_ROW);
  // A model that turns into each log at its hole would only draw that log again.
  const smooth = model.settings.holeRange ? undefined : model;
  const blocks = rows.map((row): ReportBlock => {
    const panels = row.map((hole, place): Panel => {
      const panel = logStripPanel(hole, { unit, model: smooth, smoothing, depth: depthOf(row[0]) });
      return place === 0 ? panel : { ...panel, y: { ...panel.y, title: undefined, labels: false } };
    });
    const width = Math.max(240, (1.15 * PAGE_WIDTH * row.length) / STRIPS_IN_ROW);
    return { type: 'figure', figure: { columns: STRIPS_IN_ROW, panels, width } };
  });
  const dashed = smooth
    ? " The dashed curve is the model's probability at the hole, which also draws on the holes around."
    : '';
  const text = `${which}. The bar is the log, in the colors of the sections. The curve is its conductive share, smoothed, from 0 to 1.${dashed}`;
  return { title: 'Logs and smoothed profiles', blocks: [{ type: 'text', text }, ...blocks] };
}

/** The whole site by depth: its holes and their conductive share, and the NMP's intensities and probabilities. */
export function transitionPanels(site: LogSite): Panel[] {
  const { holes, unit } = checkSite(site);
  // Below this, too few holes remain to estimate a rate.
  const depth = depthAbove(holes, 0.95);
  const y = Array.from({ length: 200 }, (_, i) => (depth * (i + 0.5)) / 200);
  const logs = holes.map((hole) => ({ ...hole, intervals: rockAsTight(hole) }));
  const { toConductive, fromConductive } = logTransitions(logs, { at: y, bandwidth: depth / 25 });
  const line = (x: Float64Array, label: string, kind: keyof typeof LINE_COLORS): Layer => ({
    type: 'line',
    x,
    y,
    label,
    color: LINE_COLORS[kind],
  });
  const panel = (title: string, x: Axis, layers: Layer[]): Panel => ({
    title,
    x,
    y: depthAxis(unit, depth),
    aspect: 1.3,
    layers,
  });
  const stays = fromConductive.probability.map((chance) => 1 - chance);
  return [
    panel('Holes in each class', { title: 'Holes' }, [
      line(fromConductive.atRisk, 'Conductive', 'conductive'),
      line(toConductive.atRisk, 'Not conductive', 'nonconductive'),
    ]),
    panel('Transition intensity', { title: `Transitions per ${unit}` }, [
      line(toConductive.intensity, 'Into conductive', 'conductive'),
      line(fromConductive.intensity, 'Out of conductive', 'nonconductive'),
    ]),
    panel('Chance of conductive', { title: 'Probability', domain: [0, 1] }, [
      line(stays, 'If the top is', 'conductive'),
      line(toConductive.probability, 'If the top is not', 'nonconductive'),
    ]),
  ];
}
