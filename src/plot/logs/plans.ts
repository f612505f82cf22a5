// The site from above.
import { checkKeys, checkNumber } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { cellCenters, gridAround, type Grid } from '../../core/grid.js';
import type { Layer, Panel } from '../types.js';
import { planVeil } from './coverage.js';
import {
  checkSite,
  classAt,
  CLASSES,
  contouredField,
  groundLevels,
  nameOf,
  PROBABILITY,
  rangeOf,
  thicknessesOf,
  type LogSite,
} from './site.js';

const CELLS_ALONG = 160;
const MOST_NAMED = 120;

const collarsOf = ({ holes }: LogSite): { x: number[]; y: number[] } => ({
  x: holes.map(({ x }) => x),
  y: holes.map(({ y }) => y),
});

function planGrid(site: LogSite): Grid {
  const collars = collarsOf(site);
  const longest = Math.max(...[collars.x, collars.y].map(rangeOf).map(([least, most]) => most - least));
  return gridAround(collars, { step: longest / CELLS_ALONG || 1 });
}

export function mapPanel(site: LogSite, title: string, layers: readonly Layer[]): Panel {
  const { horizontalUnit } = checkSite(site);
  return { type: 'map', title, x: { title: `x (${horizontalUnit})` }, y: { title: `y (${horizontalUnit})` }, layers };
}

/** The holes, each in the color of its class. Those with none are left out. */
function classDots(site: LogSite, logged: readonly (boolean | null | undefined)[]): Layer[] {
  return CLASSES.flatMap(({ conductive, color }): Layer[] => {
    const found = site.holes.filter((_, index) => logged[index] === conductive);
    return found.length > 0 ? [{ type: 'points', ...collarsOf({ ...site, holes: found }), color, radius: 3.5 }] : [];
  }).reverse();
}

/** The probability at one depth or one elevation, under the holes that reach it, colored as they were logged there. */
export function logPlanPanel(site: LogSite, at: { depth: number } | { elevation: number }): Panel {
  const { holes, model, unit } = checkSite(site);
  const { depth, elevation }: { depth?: number; elevation?: number } = checkKeys('logPlanPanel', at, [
    'depth',
    'elevation',
  ]);
  const level = elevation === undefined ? checkNumber('depth', depth, { min: 0 }) : checkNumber('elevation', elevation);
  const grid = planGrid(site);
  const [x, y] = cellCenters(grid, 0, grid.count[0] * grid.count[1]);
  const z = model.ground(grid).map((ground) => elevation ?? ground - level);
  const grounds = groundLevels(site);
  const logged = holes.map((hole, index) => classAt(hole, elevation === undefined ? level : grounds[index] - level));
  const veil = planVeil(site, grid, (end) => (elevation === undefined ? end.depth >= level : end.elevation <= level));
  const title = `${elevation === undefined ? 'Depth' : 'Elevation'} ${rounded(level, 6)} ${unit}`;
  return {
    ...mapPanel(site, title, [
      ...contouredField(grid, model.predict({ x, y, z }).estimate),
      ...veil,
      ...classDots(site, logged),
    ]),
    color: PROBABILITY,
  };
}

/** The chance of an unbroken conductive window between two depths, and that of any conductive material there. */
export function windowPanels(site: LogSite, [top, bottom]: readonly number[]): Panel[] {
  const grid = planGrid(site);
  const { window, anyConductive } = site.model.between(grid, { top, bottom });
  const veil = planVeil(site, grid, ({ depth }) => depth >= bottom);
  /** Whether each hole has some of a class between the depths. Null where it could lie in what is unknown. */
  const holds = (kind: boolean): (boolean | null)[] =>
    site.holes.map((hole) => {
      const [conductive, other] = thicknessesOf(hole, top, bottom);
      return (kind ? conductive : other) > 0 || (conductive + other > bottom - top - 1e-6 ? false : null);
    });
  const panel = (title: string, values: Float64Array, logged: (boolean | null)[]): Panel => ({
    ...mapPanel(site, title, [...contouredField(grid, values), ...veil, ...classDots(site, logged)]),
    // Windows are often unlikely everywhere, and where they are least so still matters.
    color: values.some((chance) => chance > 0.5)
      ? { ...PROBABILITY, title: 'Probability' }
      : {
          title: 'Probability',
          scheme: 'blues',
          domain: [0, values.reduce((most, chance) => (chance > most ? chance : most), 0.05)],
        },
  });
  const unbroken = holds(false).map((broken) => (broken === null ? null : !broken));
  return [panel('An unbroken window', window, unbroken), panel('Some conductive material', anyConductive, holds(true))];
}

/** The expected thickness of conductive material from the ground to a depth. */
export function thicknessPanel(site: LogSite, bottom: number): Panel {
  const { model, unit } = checkSite(site);
  const grid = planGrid(site);
  const values = model.between(grid, { top: 0, bottom }).fraction.map((share) => share * bottom);
  const layers: Layer[] = [
    { type: 'raster', grid, values },
    { type: 'contours', grid, values, color: '#222222', width: 0.6 },
    ...planVeil(site, grid, ({ depth }) => depth >= bottom),
    { type: 'points', ...collarsOf(site), color: '#111111', radius: 2.2 },
  ];
  return {
    ...mapPanel(site, `Conductive material in the top ${bottom} ${unit}`, layers),
    color: { title: `Expected thickness (${unit})` },
  };
}

export function collarLayers(site: LogSite, depths: readonly number[]): Layer[] {
  const collars = collarsOf(site);
  const names: Layer[] =
    site.holes.length <= MOST_NAMED ? [{ type: 'text', ...collars, text: site.holes.map(nameOf) }] : [];
  return [{ type: 'points', ...collars, values: depths, radius: 4 }, ...names];
}
