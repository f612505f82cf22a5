// Lays a figure out for the width that it has.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { paletteOf, ticksOf, type Palette } from '../../../plot/colors.js';
import { renderSvg, type Figure, type Panel } from '../../../plot/index.js';
import type { Legend } from '../../map/coloring.js';
import { createLegend } from '../../map/layer/overlays.js';

const MIN_PANEL_WIDTH = 280;
/** On a narrower screen a map's legend stands under it, so that the map gets the whole width. */
const NARROW = 520;

interface Part {
  readonly svg: string;
  readonly legend?: Legend;
}

export const legendOf = (palette: Palette): Legend => ({
  title: palette.title,
  colors: palette.colors,
  classes: palette.categories,
  ticks: ticksOf(palette, 4),
});

function narrowPart(panel: Panel, width: number): Part {
  const { color = {}, y, exaggeration, layers } = panel;
  const colored = layers.flatMap((layer) =>
    'values' in layer && layer.type !== 'contours' && layer.values ? [layer.values] : [],
  );
  const palette = paletteOf(color, colored);
  // The numbers on a section's upright axis are needed, where a plan has its scale along the bottom too.
  const bare = {
    ...panel,
    color: { ...color, legend: false },
    y: { ...y, title: undefined, labels: exaggeration !== undefined },
  };
  return {
    svg: renderSvg({ panels: [bare], width }),
    legend: colored.length > 0 && color.legend !== false ? legendOf(palette) : undefined,
  };
}

export function partsOf(figure: Figure, width: number): Part[] {
  if (width < 200) return [];
  const { panels, lead } = figure;
  if (width < NARROW && (figure.width ?? width) >= width && panels.every(({ type }) => type === 'map'))
    return panels.map((panel) => narrowPart(panel, width));
  const fitting = Math.max(1, Math.floor(width / MIN_PANEL_WIDTH));
  const columns = lead ? undefined : Math.min(fitting, figure.columns ?? 3);
  return [{ svg: renderSvg({ ...figure, columns, width: Math.min(width, figure.width ?? width) }) }];
}

export function Key({ legend }: { legend: Legend }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { card, show } = createLegend();
    show(legend);
    box.current!.replaceChildren(card);
  }, [legend]);
  return <div ref={box} class="key" />;
}
