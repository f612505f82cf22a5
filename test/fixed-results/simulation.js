import { scatter, syntheticSamples } from '../support/random.js';

const grid = { first: [5, 5], step: [10, 10], count: [10, 9] };
const variogram = 'nugget(0.1)+matern(sill=0.5,range=40,nu=0.8,azimuth=30,ratio=0.5)+spherical(sill=0.4,range=20)';

export default [
  {
    name: 'sequential Gaussian simulation',
    run: ({ simulate }) =>
      simulate(syntheticSamples(30), grid, { variogram, realizations: 3, bounds: [0, 20] }).summarize({
        quantiles: [0.3],
        exceedance: [10],
        thresholds: [10],
      }),
  },
  {
    name: 'spectral simulation',
    run: ({ simulate }) => [
      ...simulate(syntheticSamples(30), scatter(20, { seed: 2 }), { method: 'spectral', variogram, transform: 'log' }),
    ],
  },
  {
    name: 'sequential indicator simulation',
    run: ({ simulate }) => [
      ...simulate(syntheticSamples(30), grid, {
        method: 'indicator',
        variogram,
        thresholdQuantiles: [0.3, 0.6],
        realizations: 2,
      }),
    ],
  },
  {
    name: 'simulation with a drift, non-detects and errors',
    run: ({ simulate }) => {
      const samples = syntheticSamples(30);
      const belowLimit = Array.from(samples.values, (_, row) => row % 5 === 0);
      const options = { variogram, transform: 'log', drift: 'linear', measurementError: 0.1, realizations: 2 };
      return [...simulate({ ...samples, belowLimit }, grid, options)];
    },
  },
  {
    name: 'pluri-Gaussian simulation',
    run: ({ simulate }) => {
      const samples = syntheticSamples(30);
      const values = Array.from(samples.values, (value) => (value < 9.5 ? 'clay' : value < 10.5 ? 'silt' : 'sand'));
      return [...simulate({ ...samples, values }, grid, { variogram, proportionCurves: 'vertical', realizations: 2 })];
    },
  },
  { name: 'declustering', run: ({ decluster }) => decluster(syntheticSamples(30)) },
];
