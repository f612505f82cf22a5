import { scatter, syntheticSamples } from '../support/random.js';

const barriers = [
  [
    [50, 20],
    [55, 50],
    [50, 70],
  ],
  [
    [-5, 80],
    [20, 105],
  ],
];

export default [
  {
    name: 'kriging among barriers',
    fit: ({ kriging }) =>
      kriging(syntheticSamples(30), { variogram: 'nugget(0.05)+spherical(sill=1,range=60)', neighbors: 12, barriers }),
    run: (_, model) => model.predict(scatter(20, { seed: 2 })),
  },
];
