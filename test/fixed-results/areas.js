import { syntheticSamples } from '../support/random.js';

export default [
  {
    name: 'areas',
    run: ({ areaStatistics, kriging }) =>
      areaStatistics(
        kriging(syntheticSamples(30), { transform: 'normal-score', variogram: 'exponential(sill=1,range=60)' }),
        { grid: { first: [5, 5], step: [10, 10], count: [8, 8] }, exceedance: [0.5], realizations: 100 },
      ),
  },
];
