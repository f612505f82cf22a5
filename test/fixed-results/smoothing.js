import { scatter, syntheticSamples } from '../support/random.js';

const events = scatter(30, { dimensions: 1 }).x;

export default [
  ...['direct', 'blended'].map((surface) => ({
    name: `loess, ${surface}`,
    fit: ({ loess }) => loess(syntheticSamples(60, { dimensions: 3 }), { surface, anisotropy: { verticalRatio: 0.5 } }),
    run: (_, model) => model.predict(scatter(20, { seed: 2, dimensions: 3 })),
  })),
  { name: 'compareLoess', run: ({ compareLoess }) => compareLoess(syntheticSamples(50)) },
  {
    name: 'kernelIntensity',
    run: ({ kernelIntensity }) => [
      kernelIntensity(events, { domain: [0, 100], boundary: 'reflect' }),
      kernelIntensity(events, { domain: [0, 100], boundary: 'muller', bandwidth: 'least-squares' }),
      kernelIntensity(events, { kernel: 'epanechnikov', bandwidth: 'likelihood' }),
    ],
  },
];
