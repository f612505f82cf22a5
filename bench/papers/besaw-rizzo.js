// Besaw and Rizzo 2007, sections 3.2 and 3.3.1, on synthetic sites with the paper's sizes and ranges.
import { cokriging, kriging, neuralKriging, simulate } from '../../dist/index.js';
import { generator } from '../../test/support/random.js';
import {
  asText,
  correlation,
  deviation,
  drawCells,
  fieldOf,
  gridOf,
  mapOf,
  marginOver,
  markdown,
  mean,
  proportionError,
  quantize,
  rmse,
  samplesAt,
  semivarianceAt,
  withError,
} from './tools.js';

const REALIZATIONS = 100;
/** The normal quantiles that give six classes the shares of the paper's Table 2. */
const CUTS = [-1.379, -0.827, -0.29, 0.432, 1.254];

export function simulation(fields) {
  const grid = gridOf(39, 45);
  // The paper's range of 0.7 is in units of the slab's side.
  const range = 29;
  const variogram = `nugget(0.035)+gaussian(sill=0.965,range=${range})`;
  const simulators = {
    'Neural, original': (samples) => ({
      method: 'neural',
      range: 0,
      proportions: 'uniform',
      units: 24,
      margin: marginOver(grid, samples),
    }),
    'Neural, radial basis, true range': (samples) => ({
      method: 'neural',
      variogram,
      margin: marginOver(grid, samples),
    }),
    'Neural, range fitted to the names': () => ({ method: 'neural' }),
    'Neural, range fitted to the numbers': () => ({ method: 'neural' }),
    'Indicator, true range': () => ({
      method: 'indicator',
      variogram: `nugget(0.01)+spherical(sill=0.13,range=${range})`,
    }),
    'Indicator, fitted to the names': () => ({ method: 'indicator' }),
  };
  const scores = Object.fromEntries(['Kriging, true variogram', ...Object.keys(simulators)].map((name) => [name, []]));
  const [expectedMaps, singleMaps] = [[], []];
  const color = { title: 'Class', domain: [1, 6], legend: false };
  for (let seed = 1; seed <= fields; seed++) {
    const truth = quantize(fieldOf(grid, variogram, seed), CUTS);
    const samples = samplesAt(grid, drawCells(grid, 16, seed), truth);
    const score = (name, expected, realizations) => {
      const texture = [1, 5, 20].map((lag) => [
        mean(realizations.map((one) => semivarianceAt(grid, one, lag))),
        semivarianceAt(grid, truth, lag),
      ]);
      const rounded = expected.map((value) => Math.min(6, Math.max(1, Math.round(value))));
      scores[name].push({
        rmse: rmse(expected, truth),
        correlation: correlation(expected, truth),
        spread: deviation(expected) / deviation(truth),
        proportions: proportionError(rounded, truth, 6),
        texture,
      });
    };
    const { estimate } = kriging(samples, { variogram }).predict(grid);
    score('Kriging, true variogram', estimate, [estimate]);
    if (seed === 1) {
      expectedMaps.push(mapOf('Kriging', grid, estimate, color, samples));
      singleMaps.push(mapOf('Truth', grid, truth, color, samples));
    }
    for (const [name, options] of Object.entries(simulators)) {
      const ensemble = simulate(name.endsWith('numbers') ? samples : asText(samples), grid, {
        ...options(samples),
        realizations: REALIZATIONS,
        seed,
      });
      const all = Array.from(ensemble, (one) => one.map((code) => Number(ensemble.classes?.[code] ?? code)));
      const expected = truth.map((_, cell) => mean(all.map((one) => one[cell])));
      score(name, expected, all.slice(0, 10));
      if (seed > 1 || name.includes('fitted')) continue;
      const [short, last] = [name.replace(', true range', ''), name.startsWith('Indicator')];
      singleMaps.push(mapOf(short, grid, all[0], { ...color, legend: last }, samples));
      expectedMaps.push(mapOf(`Mean of ${REALIZATIONS}`, grid, expected, { ...color, legend: last }, samples));
    }
  }
  const rows = Object.entries(scores).map(([name, all]) => [
    name,
    ...['rmse', 'correlation', 'spread', 'proportions'].map((key) =>
      withError(
        all.map((one) => one[key]),
        2,
      ),
    ),
    [0, 1, 2]
      .map((k) =>
        (mean(all.map(({ texture }) => texture[k][0])) / mean(all.map(({ texture }) => texture[k][1]))).toFixed(2),
      )
      .join(' / '),
  ]);
  const columns = [
    'Method',
    'RMSE',
    'Correlation',
    'Spread ÷ truth',
    'Proportion error',
    "One field's variogram ÷ truth at lags 1 / 5 / 20",
  ];
  return {
    tables: [markdown(columns, rows)],
    figure: { columns: 4, width: 1100, panels: [...singleMaps, ...expectedMaps] },
  };
}

const slab = gridOf(110, 38);
const anisotropy = { azimuth: 90, ratio: 0.25 };
const layered = 'exponential(sill=1,range=24,azimuth=90,ratio=0.25)';

/** Ten borings with two secondary variables in all 380 cells, and the primary in 46 cells of short screens. */
function layeredSite(seed, strength) {
  const [truth, ...noises] = [0, 1, 2].map((k) => fieldOf(slab, layered, 3 * seed + k));
  const [resistivity, velocity] = noises.map((noise) =>
    truth.map((value, i) => -strength * value + Math.sqrt(1 - strength ** 2) * noise[i]),
  );
  const { uniform } = generator(seed);
  const borings = drawCells(gridOf(110, 1), 10, seed);
  const column = (x, from, count) => Array.from({ length: count }, (_, k) => x + 110 * (from + k));
  const screened = borings.flatMap((x, k) => column(x, Math.floor(33 * uniform()), k < 6 ? 5 : 4));
  const logged = borings.flatMap((x) => column(x, 0, 38));
  const secondaries = {
    resistivity: samplesAt(slab, logged, resistivity),
    velocity: samplesAt(slab, logged, velocity),
  };
  const { x, y } = secondaries.velocity;
  const secondary = {
    x,
    y,
    covariates: { resistivity: secondaries.resistivity.values, velocity: secondaries.velocity.values },
  };
  return { truth, samples: samplesAt(slab, screened, truth), secondary, secondaries };
}

export function tandem(fields) {
  const methods = {
    'Kriging, primary only, true variogram': ({ samples }) => kriging(samples, { variogram: layered }),
    'Neural, primary only, with anisotropy': ({ samples }) => neuralKriging(samples, { anisotropy }),
    'Tandem, as in the paper': ({ samples, secondary }) => neuralKriging(samples, { secondary, networks: 1 }),
    'Tandem, default': ({ samples, secondary }) => neuralKriging(samples, { secondary }),
    'Tandem, with anisotropy': ({ samples, secondary }) => neuralKriging(samples, { secondary, anisotropy }),
    'The same, with covariateWeight 3': ({ samples, secondary }) =>
      neuralKriging(samples, { secondary, anisotropy, covariateWeight: 3 }),
    'Cokriging, with anisotropy': ({ samples, secondaries }) =>
      cokriging(samples, { secondary: secondaries, variogram: 'exponential(range=24,azimuth=90,ratio=0.25)' }),
  };
  const color = { domain: [-3, 3], scheme: 'brown-teal' };
  const panels = [];
  const strengths = [0.6, 0.9].map((strength) =>
    Array.from({ length: fields }, (_, index) => layeredSite(index + 1, strength)),
  );
  const [shown] = strengths[1];
  panels.push(mapOf('Truth, with the screens', slab, shown.truth, color, shown.samples));
  const rows = Object.entries(methods).map(([name, fit]) => {
    const map = (site) => fit(site).predict(slab, { variance: false }).estimate;
    if (/paper|^(Tandem|Cokriging), with/.test(name)) panels.push(mapOf(name, slab, map(shown), color));
    return [
      name,
      ...strengths.map((sites) =>
        withError(
          sites.map((site) => rmse(map(site), site.truth)),
          2,
        ),
      ),
    ];
  });
  const columns = ['Method', 'RMSE, secondaries correlated 0.6', 'RMSE, correlated 0.9'];
  return { tables: [markdown(columns, rows)], figure: { columns: 2, width: 1100, panels } };
}
