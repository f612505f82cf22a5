import { scatter, syntheticSamples } from '../support/random.js';

export default [
  {
    name: 'kriging-max-error',
    run({ kriging }) {
      const variogram = 'nugget(0.05)+exponential(sill=1,range=40,azimuth=30,ratio=0.5)';
      return kriging(syntheticSamples(150), { variogram }).predict(scatter(40, { seed: 2 }), { maxError: 1e-3 });
    },
  },
];
