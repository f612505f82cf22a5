// Awkward synthetic models for maxError, each made from a seed, and the measure of how far an approximation is off.
import { generator } from '../support/random.js';

const LAYOUTS = {
  uniform:
    ({ uniform }) =>
    () => [uniform(), uniform(), uniform()],
  clusters({ uniform, normal }) {
    const clusters = Array.from({ length: 5 }, () => [[uniform(), uniform(), uniform()], 0.2 * 0.02 ** uniform()]);
    return (i) => clusters[i % 5][0].map((center) => center + clusters[i % 5][1] * normal());
  },
  grid: () => (i) => [(i % 17) / 16, (Math.floor(i / 17) % 17) / 16 + Math.floor(i / 289) / 64, (i % 5) / 4],
  lines:
    ({ uniform }) =>
    (i) => [uniform(), (i % 4) / 3, (i % 3) / 2],
  ring:
    ({ uniform }) =>
    (i) => [0.5 + Math.cos(i) * (0.4 + uniform() / 10), 0.5 + Math.sin(i) / 2, uniform()],
};

/** Each turns the unit cube into coordinates, and tells its size in the variogram's unit. */
const SPACES = {
  line: { size: 1000, place: ([x]) => [1000 * x] },
  plane: { size: 1000, place: ([x, y]) => [500_000 + 1000 * x, 4_000_000 + 1000 * y] },
  solid: { size: 100, place: (point) => point.map((each) => 100 * each) },
  region: { size: 1000, geographic: true, place: ([x, y]) => [173 + 14 * x, Math.min(50 + 9 * y, 90)] },
  globe: { size: 12_000, geographic: true, place: ([x, y]) => [(360 * x) % 360, 88 * Math.sin(3 * y - 1.5)] },
};
const FAMILIES = ['spherical', 'exponential', 'gaussian', 'matern', 'cubic', 'power', 'holeEffect'];

function structureOf(type, { uniform }, size, dimensions) {
  const range = size * 2 * 0.02 ** uniform();
  const exponent = 0.3 + 1.5 * uniform();
  const own = {
    power: { slope: range ** -exponent, exponent },
    matern: { sill: 1, range, nu: [0.3, 1, 1.5, 2.5][Math.floor(4 * uniform())] },
    holeEffect: { sill: 1, range, period: range / 3, axis: 'x' },
  }[type] ?? { sill: 1, range };
  if (dimensions === 1 || type === 'holeEffect' || uniform() < 0.5) return { type, ...own };
  const solid = dimensions === 3 && { dip: 40 * uniform(), verticalRatio: 0.05 ** uniform() };
  return { type, ...own, azimuth: 180 * uniform(), ratio: 0.03 ** uniform(), ...solid };
}

export function approximationCase(seed, mostSamples = 400) {
  const random = generator(seed);
  const { uniform, normal } = random;
  const oneOf = (choices) => choices[Math.floor(choices.length * uniform())];
  const [layout, space] = [oneOf(Object.keys(LAYOUTS)), oneOf(['plane', 'plane', ...Object.keys(SPACES)])];
  const { size, geographic, place } = SPACES[space];
  const columnsOf = (points) =>
    Object.fromEntries(place(points[0]).map((_, axis) => ['xyz'[axis], points.map((point) => place(point)[axis])]));
  const draw = LAYOUTS[space === 'line' && layout === 'grid' ? 'uniform' : layout](random);
  const count = (space === 'solid' ? 700 : 150) + Math.round((mostSamples - 150) * uniform());
  const points = Array.from({ length: count }, (_, i) => draw(i));
  const transform = oneOf(['none', 'none', 'log', 'normal-score', 'auto']);
  const noise = oneOf([0.01, 0.3, 1]);
  const field = points.map(([x, y]) => Math.sin(9 * x) + Math.cos(7 * y + 5 * x) + noise * normal());

  const dimensions = place(points[0]).length;
  const types = [oneOf(FAMILIES), ...(uniform() < 0.3 ? [oneOf(FAMILIES)] : [])];
  const variogram = [
    { type: 'nugget', sill: oneOf([0, 0.001, 0.05, 0.5]) },
    ...types.map((type) => structureOf(type, random, size, dimensions)),
  ];
  const extra = oneOf([
    {},
    {},
    { drift: 'linear' },
    { measurementError: 0.1 },
    types.includes('power') || transform === 'auto' ? {} : { mean: 0 },
  ]);
  // Targets lie around and among the samples, beside them at every small distance, and on them.
  const targets = Array.from({ length: 1500 }, (_, i) =>
    i % 2
      ? points[i % points.length].map((each) => each + (i % 50 > 1) * 0.1 * 1e-4 ** uniform() * normal())
      : [0, 1, 2].map(() => 1.4 * uniform() - 0.2),
  );
  const covariates = uniform() < 0.2 && !('mean' in extra);
  const tableOf = (rows) => ({
    ...columnsOf(rows),
    ...(covariates && { covariates: { slope: rows.map(([x, y]) => Math.sin(20 * x * y + x)) } }),
  });
  return {
    label: [layout, space, ...types, transform].join(' '),
    samples: {
      ...tableOf(points),
      values: transform === 'none' ? field : field.map(Math.exp),
      ...(geographic && { geographic }),
    },
    options: { variogram, transform, ...extra },
    targets: tableOf(targets),
    maxError: oneOf([1e-2, 1e-3, 1e-3, 1e-5]),
  };
}

/** The largest errors of estimates and standard deviations, as shares of what is allowed, and the share of targets that differ. */
export function errorsOf(approximate, exact, { values }, maxError) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const allowed = maxError * Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  const worst = (name, scale) =>
    exact[name].reduce((most, value, i) => {
      const error = Object.is(value, approximate[name][i]) ? 0 : Math.abs(scale(value) - scale(approximate[name][i]));
      return Math.max(most, error / allowed);
    }, 0);
  return {
    estimate: worst('estimate', Number),
    deviation: exact.variance ? worst('variance', Math.sqrt) : 0,
    differing: exact.estimate.filter((value, i) => value !== approximate.estimate[i]).length / exact.estimate.length,
  };
}
