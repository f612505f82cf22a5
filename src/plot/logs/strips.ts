// Charts against depth.
import { logTransitions, smoothLog, type DrillLog, type SmoothLogOptions } from '../../index.js';
import type { Axis, Layer, Panel } from '../types.js';
import { checkSite, LINE_COLORS, depthAbove, depthOf, logLayers, type LogSite } from './site.js';

const depthAxis = (unit: string, depth: number): Axis => ({
  title: `Depth (${unit})`,
  reverse: true,
  domain: [0, depth],
});

export interface StripOptions {
  readonly unit?: string;
  /** Where the panel ends. Default: with the log. */
  readonly depth?: number;
  readonly smoothing?: SmoothLogOptions;
}

/** One log beside its smoothed profile and, if there is a model, that model's probability at the hole. */
export function logStripPanel(hole: DrillLog, options: StripOptions & Partial<Pick<LogSite, 'model'>> = {}): Panel {
  const { unit = 'm', depth = depthOf(hole), model, smoothing } = options;
  const layers: Layer[] = [{ type: 'rule', x: 0.5, color: '#999999', dashed: true, width: 1 }];
  let subtitle = 'Nothing classed';
  if (hole.intervals.some(({ top, bottom, conductive }) => conductive !== null && bottom > top)) {
    const { depth: y, proportion, bandwidth } = smoothLog(hole, smoothing);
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
    layers: [...layers, ...logLayers([{ hole, x: -0.15, levelOf: (level) => level }], 14, false)],
  };
}

/** The whole site by depth: its holes and their conductive share, and the NMP's intensities and probabilities. */
export function transitionPanels(site: LogSite): Panel[] {
  const { holes, unit } = checkSite(site);
  // Below this, too few holes remain to estimate a rate.
  const depth = depthAbove(holes, 0.95);
  const y = Array.from({ length: 200 }, (_, i) => (depth * (i + 0.5)) / 200);
  const { toConductive, fromConductive } = logTransitions(holes, { at: y, bandwidth: depth / 25 });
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
