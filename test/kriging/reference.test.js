// Answers from gstat and KT3D on public data, where those files lie beside the checkout.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { crossValidate, fitVariogram, kriging, sampleVariogram } from '../../src/index.js';
import { expectClose, hasShared, readColumns, shared } from '../support/helpers.js';

const reference = (name) => readColumns(shared(`reference/${name}.csv`));
const M = 'nugget(0.05)+spherical(sill=0.59,range=897)';

function expectAgreement(result, name) {
  expectClose(result.estimate, reference(name).estimate, 1e-8);
  expectClose(result.variance, reference(name).variance, 1e-8);
}

function meuse() {
  const { x, y, log_zinc: values } = reference('meuse');
  return { x, y, values };
}

describe.skipIf(!hasShared)('gstat', () => {
  it.each([
    ['ordinary', { variogram: M }],
    ['simple', { variogram: M, mean: 5.9 }],
    ['local', { variogram: M, neighbors: 20 }],
    ['linear-drift', { variogram: M, drift: 'linear' }],
    ['block', { variogram: M, block: { size: 40 } }],
    ['anisotropic', { variogram: 'nugget(0.05)+exponential(sill=0.6,scale=450,azimuth=40,ratio=0.4)' }],
    ['matern', { variogram: 'nugget(0.08)+matern(sill=0.6,scale=200,nu=1.5)' }],
  ])('Meuse, %s', (name, options) => {
    const { x, y } = reference('meuse-targets');
    expectAgreement(kriging(meuse(), options).predict({ x, y }), `meuse-${name}`);
  });

  it('Meuse, external drift', () => {
    const { x, y, sqrt_dist } = reference('meuse-targets');
    const samples = { ...meuse(), covariates: { distance: reference('meuse').sqrt_dist } };
    const model = kriging(samples, { variogram: 'nugget(0.05)+exponential(sill=0.18,scale=340)' });
    expectAgreement(model.predict({ x, y, covariates: { distance: sqrt_dist } }), 'meuse-external-drift');
  });

  it('Meuse, leaving one out', () => {
    expectAgreement(crossValidate(meuse(), { variogram: M }), 'meuse-leave-one-out');
  });

  it('Meuse, the sample variogram and its least-squares fit', () => {
    const sample = sampleVariogram(meuse(), { cutoff: 1499.5, bins: 15 });
    for (const name of ['pairs', 'lag', 'gamma']) expectClose(sample[name], reference('meuse-variogram')[name], 1e-12);
    const [nugget, { sill, range }] = fitVariogram(sample, { variogram: 'spherical' }).variogram;
    // gstat stops iterating at about the fourth digit.
    expectClose([nugget.sill / 0.06077, sill / 0.59045, range / 941.08], [1, 1, 1], 1e-3);
  });

  it('the cube, anisotropic in 3-D', () => {
    const { value: values, ...points } = reference('cube');
    const variogram = 'nugget(0.04)+spherical(sill=1.2,range=70,azimuth=60,dip=15,ratio=0.5,verticalRatio=0.15)';
    expectAgreement(
      kriging({ ...points, values }, { variogram }).predict(reference('cube-targets')),
      'cube-anisotropic',
    );
  });
});

describe.skipIf(!hasShared)('KT3D', () => {
  const rows = (name, skip) =>
    readFileSync(shared(`data/kt3d/${name}`), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(skip)
      .map((line) => line.trim().split(/\s+/).map(Number));
  const columns = (table) => table[0].map((_, k) => table.map((row) => row[k]));
  const worst = (ours, theirs) => Math.max(...theirs.map((value, i) => Math.abs(ours[i] - value)));

  it.each([
    ['test1', 'constant'],
    ['test2', 'linear'],
  ])('%s, with a %s drift', (name, drift) => {
    const [x, y, values] = columns(rows('test_data.txt', 0));
    const model = kriging({ x, y, values }, { variogram: 'exponential(sill=500,range=3000)', drift });
    const { estimate } = model.predict({ first: [1067275, 241459], step: [50, 25], count: [100, 100] });
    const answers = rows(`${name}_answer.asc`, 7).slice(0, 100).reverse().flat();
    // Eight significant digits: half a unit of the last is 5e-6 for values over 100.
    expect(worst(estimate, answers)).toBeLessThanOrEqual(5e-6);
  });

  it('a linear variogram in 3-D', () => {
    const [x, y, z, values] = columns(rows('test3d_data.txt', 1));
    const model = kriging({ x, y, z, values }, { variogram: 'nugget(0.1)+linear(slope=1)' });
    const { estimate, variance } = model.predict({ first: [0, 0, 0], step: [1, 1, 1], count: [10, 10, 10] });
    const answers = columns(rows('test3d_answer.txt', 0));
    // Three decimals from single-precision arithmetic. A double-precision solve in NumPy is also up to 0.00058 away.
    expect(worst(estimate, answers[0])).toBeLessThan(0.0006);
    expect(worst(variance, answers[1])).toBeLessThan(0.0006);
  });
});
