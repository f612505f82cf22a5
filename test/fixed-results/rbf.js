import { scatter, syntheticSamples } from '../support/random.js';

const run = (_, model) => model.predict(scatter(20, { seed: 2 }));

export default [
  {
    name: 'improved RBF network',
    fit: ({ rbf }) => rbf(syntheticSamples(40), { variogram: 'exponential(sill=1,range=40,azimuth=30,ratio=0.5)' }),
    run,
  },
  {
    name: 'standard RBF network',
    fit: ({ rbf }) => rbf(syntheticSamples(40), { network: 'standard', neighbors: 8 }),
    run,
  },
];
