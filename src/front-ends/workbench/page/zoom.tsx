// Panning and zooming within a plan. Its cells are enlarged, and not computed again.
import type { RefObject, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Figure } from '../../../plot/index.js';
import type { Place } from '../study.js';
import { framesIn, type Share } from './frames.js';

const MOST_ZOOM = 64;
const MIDDLE: Share = [0.5, 0.5];
const WAYS = { west: [-1, 0], east: [1, 0], north: [0, 1], south: [0, -1] } as const;

/** The part that is seen: its lower left corner and its side, as shares of the whole plan. */
interface Window {
  readonly whole: readonly number[][];
  readonly corner: readonly number[];
  readonly size: number;
}

export interface Zoom {
  readonly window?: Window;
  /** The place `about` stays where it is. */
  zoom(factor: number, about?: Share): void;
  /** By shares of what is seen. */
  pan(by: Place): void;
}

export function useZoom(box: RefObject<HTMLElement | null>): Zoom {
  const [window, setWindow] = useState<Window>();
  const move = (factor: number, about: Share, by: Place): void => {
    const [{ x, y }] = framesIn(box.current!);
    const { whole, corner, size: before } = window ?? { whole: [x, y], corner: [0, 0], size: 1 };
    const size = Math.max(1 / MOST_ZOOM, before / factor);
    const moved = corner.map((low, axis) => low + about[axis] * (before - size) + by[axis] * size);
    setWindow(size < 1 ? { whole, size, corner: moved.map((low) => Math.max(0, Math.min(1 - size, low))) } : undefined);
  };
  return { window, zoom: (factor, about = MIDDLE) => move(factor, about, [0, 0]), pan: (by) => move(1, MIDDLE, by) };
}

export function zoomed(figure: Figure, window?: Window): Figure {
  if (!window) return figure;
  const { whole, corner, size } = window;
  const [x, y] = whole.map(([low, high], axis) => [0, size].map((end) => low + (corner[axis] + end) * (high - low)));
  return {
    ...figure,
    panels: figure.panels.map((panel) => ({ ...panel, x: { ...panel.x, domain: x }, y: { ...panel.y, domain: y } })),
  };
}

export function ZoomButtons({ window, zoom, pan }: Zoom): VNode {
  const button = (label: string, text: string, onClick: () => void, isIdle = !window): VNode => (
    <button type="button" aria-label={label} title={label} aria-disabled={isIdle} onClick={onClick}>
      {text}
    </button>
  );
  return (
    <>
      {button('Zoom in', '+', () => zoom(2), false)}
      {button('Zoom out', '−', () => zoom(1 / 2))}
      {Object.entries(WAYS).map(([way, [east, north]], index) =>
        button(`Pan ${way}`, '←→↑↓'[index], () => pan([east / 3, north / 3])),
      )}
    </>
  );
}
