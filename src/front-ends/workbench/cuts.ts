// Where slices and sections lie. The workers, the pictures and the copied code all follow this.
import { hypot } from '../map/trigonometry.js';
import type { Grid } from '../../index.js';
import type { Cells, Grids, Place, Plan, Section, Site } from './study.js';

/** A cut shows what lies within this share of the site's size on either side. */
const SLAB = 0.05;
const SECTION_CELLS = [240, 100];
const DIRECTIONS = 24;
const MOST_COUNTED = 2000;

const spanOf = ([least, most]: readonly number[]): number => most - least;
export const verticesOf = ({ from, via = [], to }: Section): Place[] => [from, ...via, to];
export const sectionThrough = (places: readonly Place[]): Section => ({
  type: 'section',
  from: places[0],
  via: places.slice(1, -1),
  to: places.at(-1)!,
});
export const lengthOf = (section: Section): number =>
  verticesOf(section).reduce((sum, [x, y], index, all) => {
    const [east, north] = all[Math.max(0, index - 1)];
    return sum + hypot(x - east, y - north);
  }, 0);
/** As the pictures of drill logs take it. */
export const lineOf = ({ from, via = [], to }: Section): Omit<Section, 'type'> => ({ from, via, to });
export const corridorOf = ({ bounds }: Pick<Site, 'bounds'>): number =>
  SLAB * hypot(spanOf(bounds[0]), spanOf(bounds[1]));

/** To about a two-thousandth of the site. */
export function roundedOn(site: Pick<Site, 'bounds'>, [x, y]: Place): Place {
  const decimals = Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(corridorOf(site) || 1))));
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))];
}

/** How far along a section a place lies, or NaN if it is outside its corridor. */
export function along(section: Section, corridor: number, x: number, y: number): number {
  const { from, to } = section;
  const [east, north, length] = [to[0] - from[0], to[1] - from[1], lengthOf(section)];
  const distance = ((x - from[0]) * east + (y - from[1]) * north) / length;
  const offset = ((x - from[0]) * north - (y - from[1]) * east) / length;
  return Math.abs(offset) <= corridor && distance >= -0.005 * length && distance <= 1.005 * length ? distance : NaN;
}

export const slabThickness = ({ bounds }: Site): number => 2 * SLAB * spanOf(bounds[2]) || 1;

/** A slice as a 3-D grid of one layer. */
export function slabOf({ first, step, count, mask }: Cells, { level }: Plan, thickness = 1): Cells {
  return { first: [...first, level], step: [...step, thickness], count: [...count, 1], ...(mask && { mask }) };
}

/** A section's cells, by distance along it and z. */
export function sectionGrid({ whole }: Grids, section: Section): Grid {
  const step = [lengthOf(section) / SECTION_CELLS[0], (whole.count[2] * whole.step[2]) / SECTION_CELLS[1]];
  return { first: [step[0] / 2, whole.first[2] + (step[1] - whole.step[2]) / 2], step, count: SECTION_CELLS };
}

export const depthsOf = ({ logs }: Site): number[] | undefined =>
  logs?.holes.map(({ intervals }) => intervals.at(-1)?.bottom ?? 0).sort((a, b) => a - b);

export function firstPlan(site: Site): Plan {
  const depths = depthsOf(site);
  const [least, most] = depths ? [0, depths.reduce((sum, depth) => sum + depth) / depths.length] : site.bounds[2];
  const step = 10 ** Math.floor(Math.log10((most - least) / 10 || 1));
  return {
    type: 'plan',
    level: Number((Math.round((least + most) / 2 / step) * step).toPrecision(12)),
    byDepth: depths !== undefined,
  };
}

/** Of the lines between the outermost samples, a long one that passes many. */
export function firstSection(site: Site): Section {
  const { x, y } = site.samples;
  const stride = Math.ceil(x.length / MOST_COUNTED);
  const places = Array.from(x, (east, row): Place => [east!, y![row]!])
    .filter(([east, north]) => Number.isFinite(east + north))
    .filter((_, index, all) => index % stride === 0 || all.length <= MOST_COUNTED);
  const outermost = Array.from({ length: DIRECTIONS }, (_, index) => {
    const angle = (2 * Math.PI * index) / DIRECTIONS;
    const reach = ([east, north]: Place): number => east * Math.cos(angle) + north * Math.sin(angle);
    return places.reduce((best, place) => (reach(place) > reach(best) ? place : best));
  });
  const ends = [...new Set(outermost)].map((place) => roundedOn(site, place)).sort((a, b) => a[0] - b[0]);
  const lines = ends.flatMap((from, index) => ends.slice(index).map((to): Section => ({ type: 'section', from, to })));
  const corridor = corridorOf(site);
  const scores = lines.map(
    (line) => lengthOf(line) * places.filter((place) => !Number.isNaN(along(line, corridor, ...place))).length,
  );
  return lines[scores.indexOf(Math.max(...scores))];
}
