// The pictures of drill logs, whose panels come ready made.
import { loadModel } from '../../../index.js';
import { logFencePanel, logPlanPanel, logSectionPanel, type Panel } from '../../../plot/index.js';
import { maskedPlan } from '../../../plot/logs/masked.js';
import { surfacePanels } from '../../../plot/logs/plans.js';
import type { AnySite, LogModel } from '../../../plot/logs/site.js';
import { lineOf } from '../cuts.js';
import type { Cut, Estimate, Fit, Section, Site } from '../study.js';

type Logs = NonNullable<Site['logs']>;

/** From where the 3-D view is seen, in degrees. */
export interface Eye {
  readonly azimuth: number;
  readonly tilt: number;
}

export const logSiteOf = (logs: Logs, { model }: Fit): AnySite => ({ ...logs, model: loadModel(model) as LogModel });

export function cutLogs(
  logs: Logs,
  fitted: Fit,
  cut: Cut,
  realization?: AnySite['realization'],
  mask?: Site['mask'],
): Estimate {
  const site = { ...logSiteOf(logs, fitted), realization };
  const panel =
    cut.type === 'section'
      ? logSectionPanel(site, lineOf(cut))
      : maskedPlan(logPlanPanel(site, cut.byDepth ? { depth: cut.level } : { elevation: cut.level }), mask);
  const raster = panel.layers.find((layer) => layer.type === 'raster')!;
  const [values, classes] = [raster.values as Float64Array, panel.color?.categories];
  const prediction = classes ? { class: Array.from(values, (code) => classes[code]) } : { estimate: values };
  const name = realization && `Realization ${realization.index + 1}`;
  return { grid: raster.grid, cut, panel, name, prediction, warnings: [] };
}

/** Without a section, the fences cross the whole site. */
export const drawFence = (logs: Logs, fitted: Fit, eye: Eye, section?: Section): Panel =>
  logFencePanel(logSiteOf(logs, fitted), { ...eye, sections: section && [lineOf(section)] });

export const surfacesOf = (model: LogModel): string[] =>
  'surfaces' in model ? model.units.slice(0, -1) : 'hasBedrock' in model && model.hasBedrock ? ['bedrock'] : [];

/** By the surface's name: its elevation, the thickness above it, and its uncertainty. */
export const drawSurfaces = (logs: Logs, fitted: Fit, mask?: Site['mask']): Map<string, Panel[]> =>
  new Map(
    [...surfacePanels(logSiteOf(logs, fitted))].map(([name, parts]) => [
      name,
      Object.values(parts).map((part) => maskedPlan(part, mask)),
    ]),
  );
