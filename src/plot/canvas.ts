// What every kind of layer is given to draw with, and what it gives back.
import type { Palette } from './colors.js';
import { INK, pixels, textAt, textWidth } from './markup.js';
import type { Values } from './types.js';

/** A panel's plotting area, with its upper left corner at the origin. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  /** From data to pixels. */
  x(value: number): number;
  y(value: number): number;
  readonly palette: Palette;
  /** Writes a text near a place, unless it would cover an earlier one. */
  label(x: number, y: number, text: string, color?: string): string;
}

/** A layer that has been checked. */
export interface Drawing {
  /** Coordinates that the axes must span. */
  readonly x: readonly ArrayLike<number>[];
  readonly y: readonly ArrayLike<number>[];
  /** Whether it should touch the frame, without a margin. */
  readonly fills?: boolean;
  readonly values?: Values;
  /** Its symbol in the legend. */
  readonly symbol?: string;
  draw(canvas: Canvas): string;
}

const SIZE = 10.5;

/** Keeps texts inside the area and off each other. */
export function labeler(width: number, height: number): Canvas['label'] {
  const taken: number[][] = [];
  return (x, y, text, color = INK) => {
    if (!text || !(x >= -1 && x <= width + 1 && y >= -20 && y <= height + 20)) return '';
    const half = textWidth(text, SIZE) / 2 + 2;
    const center = Math.max(half, Math.min(width - half, x));
    const baseline = Math.max(SIZE + 1, Math.min(height - 3, y));
    const covers = ([left, right, other]: number[]): boolean =>
      center + half > left && center - half < right && Math.abs(other - baseline) < SIZE + 1;
    if (taken.some(covers)) return '';
    taken.push([center - half, center + half, baseline]);
    const halo = { stroke: '#fff', 'stroke-width': 2.6, 'stroke-linejoin': 'round', 'paint-order': 'stroke' };
    return textAt(center, baseline, text, SIZE, { 'text-anchor': 'middle', fill: color, ...halo });
  };
}

/** Path data through the points, broken where one is missing. */
export function pathThrough(points: Iterable<readonly number[]>): string {
  let path = '';
  let previous = '';
  for (const [x, y] of points) {
    const place = Number.isNaN(x + y) ? '' : `${pixels(x)} ${pixels(y)}`;
    if (place && place !== previous) path += (previous ? 'L' : 'M') + place;
    previous = place;
  }
  return path;
}
