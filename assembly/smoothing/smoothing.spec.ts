import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Boundary, BoundedKernel, convolvedAt, kernelAt, reachOf, Shape } from './kernel';
import { LocalRegression } from './local-regression';

const STEPS = 4000;

/** ∫ weight(at, t) (t − at)^power dt from `from` to `to`, by the midpoint rule. */
function moment(kernel: BoundedKernel, at: f64, from: f64, to: f64, power: i32): f64 {
  const step = (to - from) / STEPS;
  let sum = 0.0;
  for (let i = 0; i < STEPS; i++) {
    const t = from + (i + 0.5) * step;
    sum += kernel.weight(at, t, t) * Math.pow(t - at, power) * step;
  }
  return sum;
}

describe('kernels', () => {
  it('have their textbook values', () => {
    expect(kernelAt(Shape.Epanechnikov, 0.5)).toBe(9.0 / 16);
    expect(kernelAt(Shape.Bisquare, 0.5)).toBe(135.0 / 256);
    expect(kernelAt(Shape.Gaussian, 1)).toBeCloseTo(Math.exp(-0.5) / sqrt(2 * Math.PI), 14);
    expect(kernelAt(Shape.Bisquare, 1.5)).toBe(0);
  });

  it('convolve with themselves as a plain sum does', () => {
    for (let shape = Shape.Epanechnikov; shape <= Shape.Gaussian; shape++) {
      const step = (2 * reachOf(shape)) / STEPS;
      for (let u = 0.0; u < 2.5; u += 0.4) {
        let sum = 0.0;
        for (let i = 0; i < STEPS; i++) {
          const t = (i + 0.5) * step - reachOf(shape);
          sum += kernelAt(shape, t) * kernelAt(shape, u - t) * step;
        }
        expect(convolvedAt(shape, u)).toBeCloseTo(sum, 6);
      }
    }
  });

  it('keep a mass of 1 at the ends under every boundary rule, and weigh a stretch by its integral', () => {
    for (let shape = Shape.Epanechnikov; shape <= Shape.Gaussian; shape++) {
      const last = shape == Shape.Gaussian ? Boundary.Reflect : Boundary.Muller;
      for (let boundary = Boundary.Renormalize; boundary <= last; boundary++) {
        const kernel = new BoundedKernel(shape, boundary, 2, 0, 5);
        for (let at = 0.0; at <= 5; at += 1.25) {
          expect(moment(kernel, at, 0, 5, 0)).toBeCloseTo(1, 5);
          expect(kernel.weight(at, 0.5, 3.5)).toBeCloseTo(moment(kernel, at, 0.5, 3.5, 0), 5);
        }
      }
    }
  });

  it("have no first moment at the ends in Müller's form", () => {
    for (let shape = Shape.Epanechnikov; shape <= Shape.Bisquare; shape++)
      for (let at = 0.0; at <= 3; at += 0.5)
        expect(moment(new BoundedKernel(shape, Boundary.Muller, 2, 0, 3), at, 0, 3, 1)).toBeCloseTo(0, 5);
  });
});

function loessOf(points: Points, values: Doubles, dimensions: i32, degree: i32, neighbors: i32): LocalRegression {
  return new LocalRegression(
    new KdTree(points, Metric.euclidean()),
    values,
    changetype<Integers>(0),
    dimensions,
    degree,
    neighbors,
    1,
    0,
  );
}

describe('local regression', () => {
  it('reproduces a quadratic surface and its slopes', () => {
    const random = new Random(1, 0);
    const points = Points.zeros(60);
    const values = Doubles.zeros(60);
    for (let i = 0; i < 60; i++) {
      const x = random.uniform();
      const y = random.uniform();
      points.x[i] = x;
      points.y[i] = y;
      values[i] = 1 + 2 * x - y + 3 * x * y - y * y;
    }
    const loess = loessOf(points, values, 2, 2, 25);
    loess.moveTo(0.5, 0.25, 0);
    expect(loess.fit()).toBeCloseTo(2.0625, 11);
    expect(loess.result[1]).toBeCloseTo(2.75, 10);
    expect(loess.result[2]).toBeCloseTo(0, 10);
  });

  it('is the tricube-weighted mean at the middle of evenly spaced samples', () => {
    const points = Points.zeros(9);
    const values = Doubles.zeros(9);
    for (let i = 0; i < 9; i++) {
      points.x[i] = i - 4;
      values[i] = (i - 4) * (i - 4);
    }
    const loess = loessOf(points, values, 1, 1, 5);
    loess.moveTo(0, 0, 0);
    const weight = Math.pow(7.0 / 8, 3);
    const total = 1 + 2 * weight;
    expect(loess.fit()).toBeCloseTo((2 * weight) / total, 13);
    expect(loess.unitVariance()).toBeCloseTo((1 + 2 * weight * weight) / (total * total), 13);
  });
});
