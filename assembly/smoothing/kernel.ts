import { normalDensity, normalProbability } from '../math/special';

export const enum Shape {
  Epanechnikov,
  Bisquare,
  Gaussian,
}

export const enum Boundary {
  None,
  Renormalize,
  Reflect,
  Muller,
}

/** Past this many mirror images of the domain, a reflected kernel is as good as flat. */
const MAX_IMAGES = 200;

/** The half width of a kernel's support, in bandwidths. The Gaussian is below 1e-14 of its peak there. */
export function reachOf(shape: Shape): f64 {
  return shape == Shape.Gaussian ? 8.1 : 1;
}

export function kernelAt(shape: Shape, u: f64): f64 {
  if (shape == Shape.Gaussian) return normalDensity(u);
  const rest = max(1 - u * u, 0);
  return shape == Shape.Bisquare ? 0.9375 * rest * rest : 0.75 * rest;
}

/** The kernel convolved with itself. */
export function convolvedAt(shape: Shape, u: f64): f64 {
  if (shape == Shape.Gaussian) return Math.SQRT1_2 * normalDensity(Math.SQRT1_2 * u);
  u = min(abs(u), 2);
  const rest = 2 - u;
  const cube = rest * rest * rest;
  if (shape == Shape.Epanechnikov) return (3.0 / 160) * cube * (4 + u * (6 + u));
  return (5.0 / 3584) * cube * rest * rest * (16 + u * (40 + u * (36 + u * (10 + u))));
}

function varianceOf(shape: Shape): f64 {
  return shape == Shape.Gaussian ? 1 : shape == Shape.Bisquare ? 1.0 / 7 : 0.2;
}

/** The bandwidth that smooths as much as a Gaussian of bandwidth 1: Lall and Ali's equation 25, with σ⁴. */
export function equivalentBandwidth(shape: Shape): f64 {
  const variance = varianceOf(shape);
  return Math.pow(convolvedAt(shape, 0) / (convolvedAt(Shape.Gaussian, 0) * variance * variance), 0.2);
}

/** A kernel with a boundary correction at the ends of its domain. */
@final
export class BoundedKernel {
  constructor(
    private shape: Shape,
    private boundary: Boundary,
    public bandwidth: f64,
    public start: f64,
    public end: f64,
  ) {}

  /** The weight of an event at `from` in the estimate at `at`. With `to` above `from`, its integral between the two. */
  weight(at: f64, from: f64, to: f64): f64 {
    const start = this.start,
      end = this.end,
      bandwidth = this.bandwidth;
    if (this.boundary == Boundary.Muller) {
      // Müller's kernels are the interior one, squeezed into what is left of the window and tilted until their first
      // moment vanishes. In this form they also serve a window that is cut at both ends.
      const first = max(start, at - bandwidth);
      const half = (min(end, at + bandwidth) - first) / 2;
      const center = first + half;
      return this.plain(center, half, (at - center) / (half * varianceOf(this.shape)), from, to);
    }
    if (this.boundary == Boundary.Reflect) {
      const period = 2 * (end - start);
      const images = ceil((reachOf(this.shape) * bandwidth) / period) + 1;
      if (images > MAX_IMAGES) return (to > from ? to - from : 1) / (end - start);
      let sum = 0.0;
      for (let k = -images; k <= images; k++) {
        sum += this.plain(at + k * period, bandwidth, 0, from, to);
        sum += this.plain(2 * start - at + k * period, bandwidth, 0, from, to);
      }
      return sum;
    }
    const weight = this.plain(at, bandwidth, 0, from, to);
    return weight == 0 || this.boundary == Boundary.None ? weight : weight / this.plain(at, bandwidth, 0, start, end);
  }

  private plain(center: f64, width: f64, tilt: f64, from: f64, to: f64): f64 {
    const lower = (from - center) / width;
    const upper = (to - center) / width;
    const reach = reachOf(this.shape);
    if (lower > reach || upper < -reach) return 0;
    if (to > from) return this.integral(upper, tilt) - this.integral(lower, tilt);
    return (kernelAt(this.shape, lower) * (1 + tilt * lower)) / width;
  }

  /** The antiderivative of K(u) (1 + tilt · u). The Gaussian is never tilted. */
  private integral(u: f64, tilt: f64): f64 {
    if (this.shape == Shape.Gaussian) return normalProbability(u);
    u = max(-1.0, min(u, 1));
    const squared = u * u;
    const rest = 1 - squared;
    if (this.shape == Shape.Epanechnikov) return u * (0.75 - 0.25 * squared) - 0.1875 * tilt * rest * rest;
    return u * (0.9375 - squared * (0.625 - 0.1875 * squared)) - 0.15625 * tilt * rest * rest * rest;
  }
}
