import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kriging, sampleVariogram } from '../../src/index.js';
import { expectClose } from '../support/helpers.js';

/** See fixtures/gstat.R. */
const answers = JSON.parse(readFileSync(new URL('fixtures/gstat.json', import.meta.url), 'utf8'));
const { samples, targets } = answers;

const metric = 'nugget(0.1)+matern(sill=1,scale=30,nu=1.5,timeScale=2.5)';

test.each([
  // The product of two sums, each of a nugget and a structure, has four terms.
  [
    'separable',
    'exponential(sill=1.44,scale=40,time=spherical,timeScale=6)+exponential(sill=0.16,scale=40,time=nugget)+station(sill=0.36,time=spherical,timeRange=6)+nugget(0.04)',
  ],
  [
    'productSum',
    'spherical(sill=0.5,range=70)+regional(sill=0.4,timeScale=3)+spherical(sill=0.8,range=70,time=exponential,timeRange=9)',
  ],
  ['metric', metric],
  ['linearDrift', metric, { drift: 'linear' }],
  [
    'sumMetric',
    'spherical(sill=0.3,range=90)+station(0.25)+regional(sill=0.2,time=gaussian,timeScale=4)+regional(sill=0.05,time=nugget)+exponential(sill=1,scale=40,timeScale=4)+nugget(0.1)',
  ],
])('%s agrees with krigeST', (name, variogram, options) => {
  // A radius makes it a search for neighbors, which finds them all.
  for (const neighborhood of [{}, { radius: 1e6 }]) {
    const { estimate, variance } = kriging(samples, { variogram, ...options, ...neighborhood }).predict(targets);
    expectClose(estimate, answers[name].estimate, 1e-10);
    expectClose(variance, answers[name].variance, 1e-10);
  }
});

test('the sample variogram agrees with variogramST', () => {
  const sample = sampleVariogram(samples, { cutoff: 80, bins: 4, timeBins: 3 });
  expect(Array.from(sample.pairs)).toEqual(answers.variogram.pairs);
  for (const name of ['lag', 'timeLag', 'gamma']) expectClose(sample[name], answers.variogram[name], 1e-10);
});
