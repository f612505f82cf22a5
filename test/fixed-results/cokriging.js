import { scatter, syntheticSamples } from '../support/random.js';

const secondary = { moisture: syntheticSamples(50) };
const primary = syntheticSamples(30, { noise: 0.6 });
const run = (_, model) => model.predict(scatter(20, { seed: 2 }));
const variogram = 'nugget+spherical(range=50)';
const holes = { x: [0, 0, 0, 5, 5], y: [0, 0, 0, 1, 1], z: [0, 1, 2, 0, 1], values: [1, 3, 4, 10, 16] };

export default [
  { name: 'cokriging', fit: ({ cokriging }) => cokriging(primary, { secondary, variogram }), run },
  {
    name: 'local standardized cokriging',
    fit: ({ cokriging }) =>
      cokriging(primary, {
        secondary,
        type: 'standardized',
        variogram: 'exponential(sill=[2,1,1],range=60)',
        neighbors: 6,
      }),
    run,
  },
  {
    name: 'compositional kriging',
    fit: ({ compositionalKriging }) =>
      compositionalKriging(
        {
          x: primary.x,
          y: primary.y,
          parts: { fine: primary.values, coarse: primary.values.map((fine) => 100 - fine) },
        },
        { secondary, variogram },
      ),
    run,
  },
  { name: 'cross-variogram', run: ({ crossVariogram }) => crossVariogram(primary, syntheticSamples(30)) },
  { name: 'borehole variogram', run: ({ boreholeVariogram }) => boreholeVariogram(holes, { cutoff: 2 }) },
  {
    name: 'indicator kriging',
    fit: ({ indicatorKriging }) => indicatorKriging(primary, { thresholdQuantiles: [0.3, 0.7], variogram }),
    run: (_, model) => model.predict(scatter(20, { seed: 2 }), { quantiles: [0.5], exceedance: [10] }),
  },
];
