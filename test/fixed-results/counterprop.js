import { scatter, syntheticSamples } from '../support/random.js';

const numbers = syntheticSamples(30);
const soils = { ...numbers, values: Array.from(numbers.values, (_, i) => ['clay', 'sand', 'silt'][i % 3]) };
const withCovariates = (points) => ({
  ...points,
  covariates: {
    depth: points.x.map((x, i) => x * points.y[i]),
    zone: Array.from(points.y, (y) => (y > 50 ? 'north' : 'south')),
  },
});
const run = (_, model) => model.predict(scatter(20, { seed: 2 }));

export default [
  { name: 'neural kriging of text', fit: ({ neuralKriging }) => neuralKriging(soils, { networks: 3 }), run },
  {
    name: 'neural kriging on the sphere',
    fit: ({ neuralKriging }) =>
      neuralKriging(numbers, { geometry: 'sphere', start: 'random', conscience: 10, networks: 2, winners: 3 }),
    run,
  },
  {
    name: 'neural kriging in tandem',
    fit: ({ neuralKriging }) =>
      neuralKriging(withCovariates(numbers), {
        secondary: withCovariates(scatter(40, { seed: 3 })),
        components: 2,
        networks: 2,
        start: 'density',
      }),
    run,
  },
  {
    name: 'neural simulation',
    run: ({ simulate }) => [...simulate(soils, scatter(20, { seed: 2 }), { method: 'neural', realizations: 2 })],
  },
];
