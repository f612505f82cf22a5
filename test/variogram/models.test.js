import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AquifoldError, formatVariogram, parseVariogram, semivariance } from '../../src/index.js';
import { answers } from '../kriging/gstat-answers.js';
import { expectClose, expectError } from '../support/helpers.js';

const lags = [0.01, 1, 4.5, 9.99, 10, 37];

describe('variogram models', () => {
  it.each([
    ['nugget(2)', () => 2],
    ['spherical(sill=2,range=10)', (h) => (h < 10 ? 3 * (h / 10) - (h / 10) ** 3 : 2)],
    ['exponential(sill=2,range=10)', (h) => 2 - 2 * Math.exp((-3 * h) / 10)],
    ['exponential(sill=2,scale=10)', (h) => 2 - 2 * Math.exp(-h / 10)],
    ['gaussian(sill=2,range=10)', (h) => 2 - 2 * Math.exp((-3 * h * h) / 100)],
    ['gaussian(sill=2,scale=10)', (h) => 2 - 2 * Math.exp((-h * h) / 100)],
    [
      'cubic(sill=1,range=10)',
      (h, u = Math.min(h / 10, 1)) => 7 * u ** 2 - 8.75 * u ** 3 + 3.5 * u ** 5 - 0.75 * u ** 7,
    ],
    ['matern(sill=1,scale=10,nu=3.5)', (h, u = h / 10) => 1 - (1 + u + 0.4 * u * u + u ** 3 / 15) * Math.exp(-u)],
    ['linear(slope=3)', (h) => 3 * h],
    ['power(slope=3,exponent=0.4)', (h) => 3 * h ** 0.4],
    ['holeEffect(sill=1,range=30,period=8)', (h) => 1 - Math.exp(-h / 10) * Math.cos((h * Math.PI) / 4)],
    ['nugget(1)+linear(2)+spherical(1,range=0.001)', (h) => 2 + 2 * h],
  ])('%s follows its formula', (text, formula) => {
    expectClose(semivariance(text, [0, ...lags]), [0, ...lags.map((lag) => formula(lag))], 1e-14);
  });

  it.each([0.05, 0.3, 1, 2, 3.7, 30])("Matérn with nu = %d agrees with R's Bessel function", (nu) => {
    const correlations = semivariance([{ type: 'matern', sill: 1, scale: 1, nu }], answers.bessel.lags).map(
      (gamma) => 1 - gamma,
    );
    expectClose(correlations, answers.bessel[`nu${nu}`], 1e-13);
  });

  it.each([0.01, 0.2, 0.5, 1.5, 2.5, 7, 100])('Matérn with nu = %d has the correlation exp(−3) at its range', (nu) => {
    expectClose(semivariance([{ type: 'matern', sill: 1, range: 7, nu }], [7]), [1 - Math.exp(-3)], 1e-12);
  });

  it('has its range along the azimuth and dip, and ratio times that across', () => {
    const text = 'linear(slope=1,azimuth=40,dip=20,ratio=0.5,verticalRatio=0.1)';
    const directions = [{}, { azimuth: 40, dip: 20 }, { azimuth: 130 }, { azimuth: 220, dip: 70 }];
    expectClose(
      directions.map((direction) => semivariance(text, [1], direction)[0]),
      [1, 1, 2, 10],
      1e-14,
    );
  });

  it('a hole effect with an axis waves only along it', () => {
    const text = 'holeEffect(sill=1,scale=10,period=4,axis=z)';
    expectClose(semivariance(text, [2], { dip: 90 }), [1 + Math.exp(-0.2)], 1e-14);
    expectClose(semivariance(text, [2], { dip: 0 }), [1 - Math.exp(-0.2)], 1e-14);
  });
});

describe('variogram text', () => {
  it('may have spaces, any case, and exponents', () => {
    expect(parseVariogram(' Nugget( 5e-2 ) + MATÉRN(sill = .6, range=1e+3, NU=2., vertical_ratio=0.1)')).toEqual([
      { type: 'nugget', sill: 0.05 },
      { type: 'matern', sill: 0.6, range: 1000, nu: 2, verticalRatio: 0.1 },
    ]);
  });

  it('round-trips', () => {
    const positive = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
    const structure = fc.record({
      type: fc.constant('holeEffect'),
      sill: positive,
      scale: positive,
      period: positive,
      ratio: positive,
      axis: fc.constant('z'),
    });
    fc.assert(
      fc.property(
        fc.array(structure, { minLength: 1, maxLength: 4 }),
        (variogram) => void expect(parseVariogram(formatVariogram(variogram))).toEqual(variogram),
      ),
    );
    expect(formatVariogram('nugget(0.123456)+cubic(sill=1,range=897.4)', { digits: 3 })).toBe(
      'nugget(0.123)+cubic(sill=1,range=897)',
    );
  });

  it.each([
    ['', /expected the name of a structure at character 1 but found the end/],
    ['sperical(sill=1,range=2)', /Did you mean spherical/],
    ['spherical(1,900)', /expected a name and = at character 13/],
    ['spherical(sill=1,range=2', /expected a comma or \)/],
    ['spherical(sill=1,sill=2)', /no second sill/],
    ['spherical(sill=1)', /range needs a number/],
    [
      'nugget(1)+spherical(sill=-1,range=2)',
      /Structure 2 of the variogram \(spherical\): sill must be a number that is at least 0/,
    ],
    ['spherical(sill=1,range=2,scale=2)', /not both/],
    ['linear(sill=1,range=2)', /no option "sill". Known are: slope/],
    ['power(slope=1,exponent=2)', /below 2/],
    ['nugget(1) nugget(2)', /expected \+ or the end/],
    ['nugget(1)+'.repeat(17) + 'nugget(1)', /1 to 16 structures/],
    ['('.repeat(1e6), /at most 10,000 characters/],
  ])('refuses bad text, case %#', (text, message) =>
    expectError(() => parseVariogram(text), 'invalid-variogram', message),
  );

  it('either works or throws our own error, whatever is typed', () => {
    const token = fc.constantFrom(
      'nugget',
      'matern',
      'power',
      'constructor',
      '__proto__',
      'type',
      'sill',
      'nu',
      'range',
      'axis',
      'fit',
      ...'()+,=.- e',
      '..',
      '1',
      '0',
      '1e999',
      '(sill=1,range=2',
      '\u0000',
    );
    const valid = 'nugget(0.05)+matern(sill=0.59,range=897,nu=1.3,azimuth=40,ratio=0.4)';
    const mutated = fc
      .tuple(fc.nat(valid.length), fc.nat(5), token)
      .map(([at, cut, insert]) => valid.slice(0, at) + insert + valid.slice(at + cut));
    const text = fc.oneof(
      fc.string(),
      fc.array(token, { maxLength: 20 }).map((tokens) => tokens.join('')),
      mutated,
    );
    fc.assert(
      fc.property(text, (typed) => {
        try {
          return semivariance(parseVariogram(typed), lags).every((gamma) => gamma >= 0);
        } catch (error) {
          return error instanceof AquifoldError && error.code === 'invalid-variogram';
        }
      }),
      { numRuns: 3000 },
    );
  });
});
