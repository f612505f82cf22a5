// Between the window's pixels and the axes of a figure's panels.
import type { Place } from '../study.js';

export interface Frame {
  /** In the window's pixels. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The values at its left and right, and bottom and top. */
  readonly x: number[];
  readonly y: number[];
}

export function framesIn(box: Element): Frame[] {
  return Array.from(box.querySelectorAll<SVGRectElement>('rect[data-x]'), (rect) => {
    const { a: scale, e: left, f: top } = rect.getScreenCTM()!;
    const [x, y] = [rect.dataset.x!, rect.dataset.y!].map((ends) => ends.split(' ').map(Number));
    return { left, top, width: scale * rect.width.baseVal.value, height: scale * rect.height.baseVal.value, x, y };
  });
}

/** Across and up a frame, from 0 to 1. */
export type Share = Place;

export const within = (share: number): number => Math.max(0, Math.min(1, share));
export const placeOf = ({ x, y }: Frame, [across, up]: Share): Place => [
  x[0] + across * (x[1] - x[0]),
  y[0] + up * (y[1] - y[0]),
];
export const shareOf = ({ left, top, width, height }: Frame, { clientX, clientY }: PointerEvent): Share => [
  (clientX - left) / width,
  1 - (clientY - top) / height,
];
