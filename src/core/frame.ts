// How users' coordinates become the Cartesian points that the binary works on.
import { embedOnSphere, sphereCenter, type Cartesian } from '../../bindings/space.js';
import { AquifoldError } from './errors.js';
import type { TimeKind } from './times.js';

export const AXES = ['x', 'y', 'z'] as const;

export interface Frame {
  readonly dimensions: 1 | 2 | 3;
  /** For longitude and latitude: the place whose east and north become x and y, in km. Otherwise null. */
  readonly center: readonly [number, number] | null;
  /** If there is time, it takes the z axis of the points, and longitude and latitude go onto a plane. */
  readonly time?: TimeKind;
}

/** `rowOf` gives a position's row in the user's arrays. */
export function checkDegrees(owner: string, [x, y]: readonly Float64Array[], rowOf: (index: number) => number): void {
  for (let i = 0; i < x.length; i++) {
    if (Math.abs(x[i]) > 360 || Math.abs(y[i]) > 90) {
      throw new AquifoldError(
        'invalid-data',
        `Row ${rowOf(i)} of the ${owner} is at (${x[i]}, ${y[i]}). With geographic coordinates, x is a longitude within ±360 and y a latitude within ±90. Are they swapped, or projected?`,
      );
    }
  }
}

export function frameOf(axes: readonly Float64Array[], geographic: boolean, time?: TimeKind): Frame {
  const center = geographic ? sphereCenter(axes[0], axes[1]) : null;
  return { dimensions: axes.length as 1 | 2 | 3, center, ...(time && { time }) };
}

/** From one array for each of the frame's dimensions, and any times. */
export function toCartesian(frame: Frame, axes: readonly Float64Array[], times?: Float64Array): Cartesian {
  const zeros = axes.length < 3 ? new Float64Array(axes[0].length) : axes[2];
  const points = { x: axes[0], y: axes[1] ?? zeros, z: zeros };
  const placed = frame.center ? embedOnSphere(points, frame.center, Boolean(frame.time)) : points;
  return times ? { ...placed, z: times } : placed;
}

/** Of the space in which distances are measured: three on the sphere, and one more with time. */
export function spaceDimensions(frame: Frame): number {
  return frame.center ? 3 : frame.dimensions + (frame.time ? 1 : 0);
}
