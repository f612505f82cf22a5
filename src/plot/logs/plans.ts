// The site from above.
import { checkKeys, checkNumber } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { cellCenters, gridAround, type Grid } from '../../core/grid.js';
import { extrapolationVeil } from '../sampled-area.js';
import type { Layer, Panel } from '../types.js';
import {
  checkSite,
  classAt,
  CLASSES,
  contouredField,
  groundLevels,
  nameOf,
  PROBABILITY,
  rangeOf,
  type LogSite,
} from './site.js';

const CELLS_ALONG = 110;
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

/** A probability on the plan's grid, with its 0.5 contour, paler away from the holes. */
function fieldLayers(site: LogSite, grid: Grid, values: Float64Array): Layer[] {
  const veil = extrapolationVeil(grid, collarsOf(site), false);
  return [...contouredField(grid, values), ...(veil ? [veil] : [])];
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
  const dots = CLASSES.flatMap(({ conductive, color }): Layer[] => {
    const found = holes.filter((_, index) => logged[index] === conductive);
    return found.length > 0 ? [{ type: 'points', ...collarsOf({ ...site, holes: found }), color, radius: 3 }] : [];
  });
  const title = `${elevation === undefined ? 'Depth' : 'Elevation'} ${rounded(level, 6)} ${unit}`;
  return {
    ...mapPanel(site, title, [...fieldLayers(site, grid, model.predict({ x, y, z }).estimate), ...dots]),
    color: PROBABILITY,
  };
}

/** The chance of an unbroken conductive window between two depths, and that of any conductive material there. */
export function windowPanels(site: LogSite, [top, bottom]: readonly number[]): Panel[] {
  const grid = planGrid(site);
  const { window, anyConductive } = site.model.between(grid, { top, bottom });
  const dots: Layer = { type: 'points', ...collarsOf(site), color: '#111111', radius: 1.8 };
  return Object.entries({ 'An unbroken window': window, 'Some conductive material': anyConductive }).map(
    ([title, values]) => ({
      ...mapPanel(site, title, [...fieldLayers(site, grid, values), dots]),
      // Windows are often unlikely everywhere, and where they are least so still matters.
      color: values.some((chance) => chance > 0.5)
        ? { ...PROBABILITY, title: 'Probability' }
        : {
            title: 'Probability',
            scheme: 'blues',
            domain: [0, values.reduce((most, chance) => (chance > most ? chance : most), 0.01)],
          },
    }),
  );
}

export function collarLayers(site: LogSite, depths: readonly number[]): Layer[] {
  const collars = collarsOf(site);
  const names: Layer[] =
    site.holes.length <= MOST_NAMED ? [{ type: 'text', ...collars, text: site.holes.map(nameOf) }] : [];
  return [{ type: 'points', ...collars, values: depths, radius: 4 }, ...names];
}
