import { scatter, syntheticSamples } from '../support/random.js';

const targets = scatter(20, { seed: 2 });
const samples = syntheticSamples(40);

// Fourth powers make the values skewed, by exact arithmetic.
const skewed = samples.values.map((value) => (value - 4) * (value - 4) * (value - 4) * (value - 4));
const lines = {
  x: Float64Array.from({ length: 1200 }, (_, i) => 25 * (i % 4)),
  y: Float64Array.from({ length: 1200 }, (_, i) => i / 12),
};

const zoned = (points) => ({
  ...points,
  covariates: { zone: Array.from(points.x, (x) => (x < 50 ? 'west' : 'east')) },
});

export default [
  {
    name: 'kriging-censored',
    fit: ({ kriging }) =>
      kriging(
        {
          ...samples,
          values: skewed.map((value) => Math.max(value, 700)),
          belowLimit: Array.from(skewed, (value) => value < 700),
        },
        { transform: 'auto' },
      ),
    run: (_, model) => [model.variogram, model.predict(targets, { quantiles: [0.1, 0.9], exceedance: [1000] })],
  },
  {
    name: 'kriging-pooled',
    fit: ({ kriging }) =>
      kriging(
        { ...lines, values: scatter(1200, { size: 1 }).x.map((noise, i) => noise + lines.x[i] / 20 - lines.y[i] / 30) },
        { transform: 'auto', variogram: 'nugget(0.1)+exponential(sill=4,range=200)' },
      ),
    run: (_, model) => model.predict(targets),
  },
  {
    name: 'kriging-per-hole',
    fit: ({ kriging }) =>
      kriging(samples, {
        variogram: 'spherical(sill=1,range=60)',
        perHole: 2,
        holes: Array.from(samples.x, (_, i) => i % 5),
        bounds: [0, 20],
        statistic: 'median',
      }),
    run: (_, model) => model.predict(targets, { exceedance: [10] }),
  },
  {
    name: 'kriging-by-zone',
    fit: ({ kriging }) => kriging(zoned(samples), { variogram: 'spherical(sill=1,range=60)' }),
    run: (_, model) => model.predict(zoned(targets)),
  },
  {
    name: 'kriging-automatic',
    fit: ({ kriging }) => kriging(samples),
    run: (_, model) => [
      model.variogram,
      model.predict({
        first: [0, 0],
        step: [9, 11],
        count: [12, 10],
        mask: [
          [0, 0],
          [100, 5],
          [40, 100],
        ],
      }),
    ],
  },
  {
    name: 'kriging-local',
    fit: ({ kriging }) =>
      kriging(syntheticSamples(60, { dimensions: 3 }), {
        variogram:
          'nugget(0.1)+matern(sill=1,range=60,nu=0.9,azimuth=30,dip=10,plunge=5,ratio=0.6,verticalRatio=0.5)+power(slope=0.01,exponent=1.2)',
        neighbors: 12,
        radius: 70,
        drift: 'linear',
        block: { size: 4, points: 2 },
      }),
    run: (_, model) => model.predict(scatter(20, { seed: 2, size: 130, dimensions: 3 })),
  },
  {
    name: 'kriging-geographic',
    fit: ({ kriging }) =>
      kriging(
        { ...samples, y: samples.y.map((y) => y - 30), geographic: true },
        { variogram: 'nugget+cubic', transform: 'log', measurementError: 1e-4 },
      ),
    run: (_, model) => model.predict({ x: targets.x, y: targets.y.map((y) => y - 30) }, { quantiles: [0.1, 0.9] }),
  },
  {
    name: 'kriging-normal-score',
    fit: ({ kriging }) =>
      kriging(
        { ...samples, covariates: { height: scatter(40, { seed: 5 }).x } },
        { variogram: 'nugget(0.1)+holeEffect(sill=1,range=50,period=40,axis=x)', transform: 'normal-score' },
      ),
    run: (_, model) => model.predict({ ...targets, covariates: { height: targets.y } }),
  },
  {
    name: 'variograms',
    run({ sampleVariogram, fitVariogram, crossValidate }) {
      const sample = sampleVariogram(syntheticSamples(200), {
        estimator: 'cressie-hawkins',
        direction: { azimuth: 20 },
      });
      const variogram = fitVariogram(sample).variogram;
      return [
        sample,
        variogram,
        crossValidate(samples, { variogram }),
        crossValidate(samples, { variogram, folds: 4, seed: 3 }),
      ];
    },
  },
];
