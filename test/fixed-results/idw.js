import { scatter, syntheticSamples } from '../support/random.js';

export default [
  {
    name: 'idw',
    fit: ({ idw }) => idw(syntheticSamples(40), { power: 1.5, neighbors: 8 }),
    run: (_, model) => model.predict(scatter(20, { seed: 2 })),
  },
];
