import { scatter, syntheticSamples } from '../support/random.js';

export default [
  {
    name: 'suggested samples',
    run: ({ neuralKriging, suggestSamples }) =>
      suggestSamples(neuralKriging(syntheticSamples(20)), scatter(60, { seed: 2 })),
  },
];
