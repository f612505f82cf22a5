// Work whose settings are all explicit, so that every release must give the same results. The inputs use only exact
// arithmetic. Add cases, and never change one.
import { scatter, syntheticSamples } from '../support/random.js';

const samples = syntheticSamples(40);
const soils = { ...samples, values: Array.from(samples.values, (value) => (value > 10 ? 'sand' : 'clay')) };
const targets = scatter(12, { seed: 2 });
const grid = { first: [10, 10], step: [16, 20], count: [6, 5] };
const variogram = 'nugget(0.1)+matern(sill=0.5,range=40,nu=0.8,azimuth=30,ratio=0.5)+spherical(sill=0.4,range=20)';
const network = { thresholds: [9, 10, 11], range: 30, seed: 7 };

/** A search stops somewhere within its tolerance of the optimum, and another search may stop elsewhere within it. */
const SEARCHED = 2e-3;

const realizations = (data, options) => ({
  run: ({ simulate }) => [...simulate(data, grid, { realizations: 2, seed: 7, ...options })],
});
const estimates = (name, data, options, asked) => ({ run: (all) => all[name](data, options).predict(targets, asked) });
const fit = (options, count = 80) => ({
  tolerance: SEARCHED,
  run: ({ fitVariogram }) => fitVariogram(syntheticSamples(count, { noise: 0.6 }), options).variogram,
});

export const CASES = {
  'Gaussian simulation': realizations(samples, { variogram, transform: 'normal-score', neighbors: 16 }),
  'Gaussian simulation on separate paths': realizations(samples, { variogram, transform: 'none', path: 'separate' }),
  'unconditional simulation': realizations(null, { variogram }),
  'spectral simulation': realizations(samples, { method: 'spectral', variogram, transform: 'log', waves: 50 }),
  'indicator simulation of numbers': realizations(samples, { method: 'indicator', variogram, thresholds: [9, 11] }),
  'indicator simulation of classes': realizations(soils, { method: 'indicator', variogram, neighbors: 12 }),
  'neural simulation': realizations(samples, { method: 'neural', ...network }),
  'ordinary kriging': estimates('kriging', samples, { variogram }, { quantiles: [0.1] }),
  'local lognormal kriging': estimates('kriging', samples, { variogram, transform: 'log', neighbors: 9 }),
  'universal block kriging': estimates('kriging', samples, { variogram, drift: 'linear', block: { size: 5 } }),
  'indicator kriging': estimates('indicatorKriging', samples, { variogram, thresholds: [9, 11] }, { exceedance: [10] }),
  'neural kriging': estimates('neuralKriging', samples, { ...network, networks: 3, winners: 2 }),
  'neural kriging on the sphere': estimates('neuralKriging', samples, {
    ...network,
    geometry: 'sphere',
    start: 'random',
    conscience: 10,
    networks: 2,
  }),
  'an RBF network': estimates('rbf', samples, { variogram }),
  loess: estimates('loess', samples, { span: 0.6, degree: 2, extrapolate: true }),
  'inverse distance': estimates('idw', samples, { power: 3, neighbors: 7 }),
  'a fit by likelihood': fit({ variogram: 'nugget+matern(nu=1.5)', fit: 'reml' }),
  'a fit by likelihood with a drift': fit({ variogram: 'nugget(0.3)+exponential(range=60)', drift: 'linear' }),
  'a fit by approximate likelihood': fit({ variogram: 'nugget+matern(nu=2.5)', fit: 'reml' }, 600),
  'a fit by least squares': fit({ variogram: 'nugget+gaussian', fit: 'wls' }, 200),
  'seeded folds': { run: ({ crossValidate }) => crossValidate(samples, { variogram, folds: 4, seed: 3 }) },
  'a sample variogram': {
    run: ({ sampleVariogram }) => sampleVariogram(samples, { cutoff: 50, bins: 5, direction: { azimuth: 20 } }),
  },
  declustering: { run: ({ decluster }) => decluster(samples, { cell: 25 }) },
};
