import { describe, it } from 'vitest';
import { crossValidate, kriging } from '../../src/index.js';
import { expectClose } from '../support/helpers.js';
import { answers, samples, samplesWithCovariate, solidSamples } from './gstat-answers.js';

const variogram = 'nugget(0.15)+exponential(sill=1,scale=15)';
const block = { size: [12, 8], points: [3, 2] };
const { x, y, z, c } = answers.targets;

function expectAnswer(result, name, tolerance = 1e-10) {
  expectClose(result.estimate, answers[name].estimate, tolerance);
  expectClose(result.variance, answers[name].variance, tolerance);
}

describe('kriging agrees with gstat', () => {
  it.each(
    Object.entries({
      ordinary: { variogram },
      simple: { variogram, mean: 5.5 },
      linearDrift: { variogram, drift: 'linear' },
      quadraticDrift: { variogram, drift: 'quadratic' },
      localDrift: { variogram, drift: 'linear', neighbors: 15 },
      nearest: { variogram, neighbors: 9 },
      radius: { variogram, radius: 14, minNeighbors: 4 },
      measurementError: { variogram: 'nugget(0.05)+exponential(sill=1,scale=15)', measurementError: 0.2 },
      gaussian: { variogram: 'nugget(0.1)+gaussian(sill=1,scale=20)' },
      matern: { variogram: 'nugget(0.1)+matern(sill=1,scale=9,nu=0.8)' },
      smoothMatern: { variogram: 'nugget(0.1)+matern(sill=1,scale=4,nu=2.5)' },
      linear: { variogram: 'nugget(0.1)+linear(slope=0.03)' },
      power: { variogram: 'nugget(0.1)+power(slope=0.01,exponent=1.2)' },
      localPower: { variogram: 'power(slope=0.2,exponent=0.6)', neighbors: 12 },
      nested: {
        variogram: 'nugget(0.1)+exponential(sill=0.4,scale=5)+spherical(sill=0.6,range=60,azimuth=120,ratio=0.3)',
      },
    }),
  )('%s', (name, options) => expectAnswer(kriging(samples, options).predict({ x, y }), name));

  // gstat keeps a block's weights in single precision, and a sixth is not exact there.
  it.each(Object.entries({ block: {}, localBlock: { neighbors: 10 } }))('%s', (name, options) => {
    expectAnswer(kriging(samples, { variogram, block, ...options }).predict({ x, y }), name, 2e-7);
  });

  it('external drift', () => {
    expectAnswer(kriging(samplesWithCovariate, { variogram }).predict({ x, y, covariates: { c } }), 'externalDrift');
  });

  it('azimuth, dip and plunge', () => {
    const turned = 'nugget(0.1)+spherical(sill=1,range=70,azimuth=30,dip=20,plunge=25,ratio=0.5,verticalRatio=0.2)';
    expectAnswer(kriging(solidSamples, { variogram: turned }).predict({ x, y, z }), 'threeAngles');
  });

  it('leaving one out, with a drift', () => {
    expectAnswer(crossValidate(samples, { variogram, drift: 'linear' }), 'leaveOneOut');
  });
});
