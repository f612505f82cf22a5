// The site from above.
import { checkChoice, checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { cellCenters, gridAround, type Grid } from '../../core/grid.js';
import type { ColorScale, Layer, Panel } from '../types.js';
import { planShade } from './coverage.js';
import { fieldLayers, fieldOn, PROBABILITY } from './field.js';
import { classKindOf, CONDUCTIVE, keyOf, NONCONDUCTIVE, UNKNOWN, type Kind } from './lithology.js';
import {
  boxOf,
  checkSite,
  collarsOf,
  groundLevels,
  intervalAt,
  placeAt,
  rangeOf,
  thicknessesOf,
  type AnySite,
  type LogSite,
} from './site.js';

/** A strip gets more cells along it, so as to have enough across. */
const [CELLS_ALONG, MOST_ALONG, CELLS_ACROSS] = [110, 600, 15];
const SURFACE_PARTS = ['elevation', 'thickness', 'deviation'] as const;

function planGrid(site: AnySite): Grid {
  const [width, length] = rangeOf(boxOf(site).map(([least, most]) => most - least));
  const step = Math.min(length / CELLS_ALONG, Math.max(width / CELLS_ACROSS, length / MOST_ALONG));
  return gridAround(collarsOf(site.holes), { step: step || 1 });
}

export function mapPanel(site: AnySite, title: string, layers: readonly Layer[], color?: ColorScale): Panel {
  const { horizontalUnit } = checkSite(site);
  return {
    type: 'map',
    title,
    x: { title: `x (${horizontalUnit})` },
    y: { title: `y (${horizontalUnit})` },
    layers,
    color,
  };
}

/** Sections and fences are maps too, but have other axes. */
export const isPlan = ({ x }: Panel): boolean => x?.title?.startsWith('x (') === true;

/** Dots in the colors of their kinds, on dark rims that set them off from a field that agrees with them. */
function dotLayers(
  dots: readonly { x: number; y: number; kind: Kind }[],
  kinds: readonly Kind[],
  labeled: boolean,
): Layer[] {
  const radius = dots.length > 150 ? 2.2 : 3.3;
  const colored = kinds.flatMap((kind): Layer[] => {
    const own = dots.filter((dot) => dot.kind === kind);
    return own.length > 0
      ? [
          {
            type: 'points',
            ...collarsOf(own),
            color: kind.color,
            radius,
            label: labeled && kind !== UNKNOWN ? kind.label : undefined,
          },
        ]
      : [];
  });
  return dots.length > 0
    ? [{ type: 'points', ...collarsOf(dots), color: '#222222', radius: radius + 1.7 }, ...colored]
    : [];
}

/**
 * The model at one depth or one elevation, under the holes that reach it, colored as they were logged there.
 *
 * @example
 * const plan = logPlanPanel({ holes, model }, { depth: 15 });
 */
export function logPlanPanel(site: AnySite, at: { depth: number } | { elevation: number }): Panel {
  const { holes, model, unit } = checkSite(site);
  const { depth, elevation }: { depth?: number; elevation?: number } = checkKeys('logPlanPanel', at, [
    'depth',
    'elevation',
  ]);
  const level = elevation === undefined ? checkNumber('depth', depth, { min: 0 }) : checkNumber('elevation', elevation);
  const grid = planGrid(site);
  const [x, y] = cellCenters(grid, 0, grid.count[0] * grid.count[1]).map((axis) => Array.from(axis));
  const z = Array.from(model.ground(grid), (ground) => elevation ?? ground - level);
  const field = fieldOn(site, { grid, points: { x, y, z }, cells: [...z.keys()] });
  const [grounds, key] = [groundLevels(site), keyOf(model)];
  const dots = holes.flatMap((hole, index) => {
    const own = elevation === undefined ? level : grounds[index] - level;
    const [interval, { x, y }] = [intervalAt(hole, own), placeAt(hole, own)];
    return interval ? [{ x, y, kind: key.kindOf(interval) }] : [];
  });
  const shade =
    model.method === 'horizons'
      ? []
      : planShade(site, grid, (end) => (elevation === undefined ? end.depth >= level : end.elevation <= level));
  const title = `${elevation === undefined ? 'Depth' : 'Elevation'} ${rounded(level, 6)} ${unit}`;
  return mapPanel(
    site,
    title,
    [...fieldLayers(grid, field, shade), ...dotLayers(dots, key.kinds, model.method === 'stratigraphy')],
    field.color,
  );
}

function contourPanel(
  site: AnySite,
  title: string,
  grid: Grid,
  values: Float64Array,
  color: ColorScale,
  shade: Layer[] = [],
): Panel {
  const layers: Layer[] = [
    { type: 'raster', grid, values },
    { type: 'contours', grid, values, color: '#222222', width: 0.5 },
    ...shade,
    { type: 'points', ...collarsOf(site.holes), color: '#111111', radius: 2.2 },
  ];
  return mapPanel(site, title, layers, color);
}

/** The three plans of each surface of a model: its bedrock, or the bases of its units. */
export function surfacePanels(site: AnySite): Map<string, Record<(typeof SURFACE_PARTS)[number], Panel>> {
  const { model, unit } = checkSite(site);
  const grid = planGrid(site);
  const panelsOf = (titles: string[], columns: Float64Array[]): Record<(typeof SURFACE_PARTS)[number], Panel> => {
    const scales: ColorScale[] = [
      { title: `Elevation (${unit})` },
      { title: `Thickness (${unit})`, scheme: 'blues' },
      { title: `Standard deviation (${unit})`, scheme: 'oranges' },
    ];
    const [elevation, thickness, deviation] = columns.map((values, i) =>
      contourPanel(site, titles[i], grid, values, scales[i]),
    );
    return { elevation, thickness, deviation };
  };
  if (model.method === 'horizons') {
    const { bases, thicknesses, baseDeviations } = model.surfaces(grid);
    const titlesOf = (name: string): string[] => [
      `Base of ${name}`,
      `Thickness of ${name}`,
      `Uncertainty of the base of ${name}`,
    ];
    return new Map(
      bases.map((base, i) => [
        model.units[i],
        panelsOf(titlesOf(model.units[i]), [base, thicknesses[i], baseDeviations[i]]),
      ]),
    );
  }
  if (model.method !== 'stratigraphy' || !model.hasBedrock) return new Map();
  const { elevation, depth, deviation } = model.bedrock(grid);
  return new Map([
    [
      'bedrock',
      panelsOf(['Top of the bedrock', 'Depth to bedrock', 'Uncertainty of that depth'], [elevation, depth, deviation]),
    ],
  ]);
}

/**
 * A plan of one surface: `bedrock`, or the base of a unit. `show` picks its elevation (the default), the thickness above
 * it, or its standard deviation.
 *
 * @example
 * const plan = logSurfacePanel({ holes, model }, { surface: 'bedrock', show: 'thickness' });
 */
export function logSurfacePanel(
  site: AnySite,
  options: { surface: string; show?: (typeof SURFACE_PARTS)[number] },
): Panel {
  const { surface, show = 'elevation' } = checkKeys('logSurfacePanel', options, ['surface', 'show']);
  const panels = surfacePanels(site);
  if (panels.size === 0)
    throw invalidOption('The model', 'from horizons, or from stratigraphy with bedrock', site.model.method);
  return panels.get(checkChoice('surface', surface, [...panels.keys()]))![checkChoice('show', show, SURFACE_PARTS)];
}

/** The chance of an unbroken conductive window between two depths, of any conductive material there, and of a path. */
export function windowPanels(
  site: LogSite,
  [top, bottom]: readonly number[],
  paths?: { grid: Grid; values: Float64Array },
): Panel[] {
  const plan = planGrid(site);
  const { window, anyConductive } = site.model.between(plan, { top, bottom });
  const shade = planShade(site, plan, ({ depth }) => depth >= bottom);
  /** Whether each hole has some of a class between the depths. Null where it could lie in what is unknown. */
  const holds = (kind: boolean): (boolean | null)[] =>
    site.holes.map((hole) => {
      const [conductive, other] = thicknessesOf(hole, top, bottom);
      return (kind ? conductive : other) > 0 || (conductive + other > bottom - top - 1e-6 ? false : null);
    });
  const panel = (title: string, { grid, values }: NonNullable<typeof paths>, logged: (boolean | null)[]): Panel => {
    const dots = site.holes.map(({ x, y }, index) => ({ x, y, kind: classKindOf(logged[index]) }));
    // Windows are often unlikely everywhere, and where they are least so still matters.
    const most = values.reduce((greatest, chance) => (chance > greatest ? chance : greatest), 0.05);
    const color: ColorScale =
      most > 0.5
        ? { ...PROBABILITY, title: 'Probability' }
        : { title: 'Probability', scheme: 'oranges', domain: [0, most] };
    return mapPanel(
      site,
      title,
      [
        ...fieldLayers(grid, { color, values }),
        ...shade,
        ...dotLayers(dots, [UNKNOWN, NONCONDUCTIVE, CONDUCTIVE], false),
      ],
      color,
    );
  };
  const unbroken = holds(false).map((broken) => (broken === null ? null : !broken));
  return [
    panel('An unbroken window', { grid: plan, values: window }, unbroken),
    panel('Some conductive material', { grid: plan, values: anyConductive }, holds(true)),
    ...(paths ? [panel('A path that may step sideways', paths, unbroken)] : []),
  ];
}

/** The expected thickness of conductive material from the ground to a depth. */
export function thicknessPanel(site: LogSite, bottom: number): Panel {
  const { model, unit } = checkSite(site);
  const grid = planGrid(site);
  const [[x, y], top] = [cellCenters(grid, 0, grid.count[0] * grid.count[1]), model.ground(grid)];
  const values = model
    .cells({ x, y, top, bottom: top.map((level) => level - bottom) })
    .fraction.map((share) => share * bottom);
  const color: ColorScale = { title: `Expected thickness (${unit})`, colors: PROBABILITY.colors!.slice(2) };
  return contourPanel(
    site,
    `Conductive material in the top ${bottom} ${unit}`,
    grid,
    values,
    color,
    planShade(site, grid, ({ depth }) => depth >= bottom),
  );
}
