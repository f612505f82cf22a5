// A synthetic site, built from the statistics that Ye et al. (2007) give for the Sisson and Lu site at Hanford.
// None of it is measured. Units are meters and days; z is the height above the bottom of the model.
import { normalizeTexture, simulate } from 'aquifold';

export const EXTENT = [18, 18, 15.24];
export const WELL = { x: 9.125, y: 9.125, z: EXTENT[2] - 5 };
export const INJECTIONS = [0, 7, 14, 21, 27].map((start) => ({ ...WELL, start, end: start + 0.25, volume: 4 }));
export const SURVEY_DAYS = [1, 8, 15, 22, 36, 46, 60];
export const FRACTIONS = ['gravel', 'coarseSand', 'fineSand', 'silt', 'clay'];

/** The paper's model of initial moisture, with another sill. */
export const layered = (sill) => [{ type: 'exponential', sill, range: 37.76, verticalRatio: 1.72 / 37.76 }];

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
export const covariance = (a, b) => mean(Array.from(a, (value, i) => value * b[i])) - mean(a) * mean(b);

function pointsOf(holes, depths) {
  const all = holes.flatMap((hole) => depths(hole).map((foot) => ({ ...hole, z: EXTENT[2] - 0.3048 * foot })));
  return Object.fromEntries(['hole', 'x', 'y', 'z'].map((key) => [key, all.map((point) => point[key])]));
}

const HOLES = range(32).map((i) => {
  const [arm, radius] = [i >> 2, 2 * ((i % 4) + 1)];
  const angle = (arm * Math.PI) / 4;
  return {
    hole: `${'ABCDEFGH'[arm]}-${radius}`,
    x: WELL.x + radius * Math.sin(angle),
    y: WELL.y + radius * Math.cos(angle),
  };
});

/** 32 boreholes, read at every foot from 13 to 55 feet down: 1,376 readings. */
export const READINGS = pointsOf(HOLES, () => range(43).map((k) => 13 + k));

/** 70 cores, from five of the holes. */
export const CORES = pointsOf(
  [1, 10, 15, 20, 26].map((i, shift) => ({ ...HOLES[i], shift })),
  ({ shift }) => range(14).map((k) => 13 + (shift % 3) + 3 * k),
);

export function gridOf(cells) {
  const step = cells.map((count, axis) => EXTENT[axis] / count);
  return { first: step.map((size) => size / 2), step, count: cells };
}

export function centersOf({ first, step, count }) {
  const cells = range(count[0] * count[1] * count[2]);
  const along = (axis, stride) =>
    Float64Array.from(cells, (i) => first[axis] + step[axis] * (Math.floor(i / stride) % count[axis]));
  return { x: along(0, 1), y: along(1, count[0]), z: along(2, count[0] * count[1]) };
}

/** A standard normal field. Its value at a place does not depend on the other places asked for. */
function noise({ x, y, z }, stream) {
  return simulate(
    null,
    { x, y, z },
    { method: 'spectral', variogram: layered(1), mean: 0, seed: 2007 + stream, realizations: 1 },
  ).realization(0);
}

/** Two fine layers, with their middles at about 9 m and 5 m. They dip to the south-east. */
export const FINE_LAYERS = [
  { height: 9, half: 0.75, fineness: 1.8 },
  { height: 4.8, half: 1, fineness: 2.2 },
];
export const dipAt = (x, y) => 0.04 * (x - y);

/** The fine layers, in a sand with lenses. */
function rawFineness(points) {
  return noise(points, 0).map((lens, i) => {
    const level = points.z[i] + dipAt(points.x[i], points.y[i]);
    const add = (sum, { height, half, fineness }) => sum + fineness * Math.exp(-(((level - height) / half) ** 4));
    return FINE_LAYERS.reduce(add, 0.45 * lens);
  });
}

/** Texture, hydraulic parameters and initial moisture, anywhere. */
export function truthAt(points) {
  const reference = rawFineness(READINGS);
  const [center, spread] = [mean(reference), Math.sqrt(covariance(reference, reference))];
  const fineness = rawFineness(points).map((value) => (value - center) / spread);
  let stream = 0;
  const lognormal = (median, trend, scatter) =>
    noise(points, ++stream).map((own, i) => median * Math.exp(trend * fineness[i] + scatter * own));
  const { fractions } = normalizeTexture({
    gravel: lognormal(0.7, -0.6, 0.8),
    coarseSand: lognormal(79, -0.05, 0.05),
    fineSand: lognormal(12, 0.7, 0.3),
    silt: lognormal(3.6, 0.7, 0.4),
    clay: lognormal(2.4, 0.45, 0.4),
  });
  const texture = { bulkDensity: lognormal(1573, 0.035, 0.045), ...fractions };
  const soil = {
    thetaR: lognormal(0.028, 0.1, 0.1),
    thetaS: texture.bulkDensity.map((density) => 0.94 - density / 2650),
    alpha: lognormal(6.7, -0.55, 0.15),
    n: lognormal(0.95, -0.15, 0.12).map((excess) => 1 + excess),
    ks: lognormal(8, -1.3, 0.4),
  };
  return { texture, soil, theta: fineness.map((value, i) => Math.max(0.0846 + 0.0271 * value, soil.thetaR[i] + 0.01)) };
}

/** The experiment: five injections of 4,000 liters, with the heads on all sides held as they were. */
export function experiment(grid, soil, theta) {
  const sides = ['west', 'east', 'south', 'north', 'bottom', 'top'];
  return {
    grid: { cells: grid.count, size: grid.step },
    soil: { ...soil, horizontalRatio: 10 },
    initial: { theta, minHead: -20 },
    boundaries: Object.fromEntries(sides.map((side) => [side, 'initial-head'])),
    injections: INJECTIONS,
    times: SURVEY_DAYS,
  };
}
