// Lays a figure out for the width that it has.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { paletteOf, ticksOf } from '../../../plot/colors.js';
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
  const legend = {
    title: palette.title,
    colors: palette.colors,
    classes: palette.categories,
    ticks: ticksOf(palette, 4),
  };
  return {
    svg: renderSvg({ panels: [bare], width }),
    legend: colored.length > 0 && color.legend !== false ? legend : undefined,
  };
}

/** Panels with the same axes share the numbers and keys of the first in their row, and the color bar of the last like them. */
function besideOthers(panels: readonly Panel[], index: number, columns: number): Panel {
  const { color, y, layers } = panels[index];
  const next = (index + 1) % columns > 0 ? panels[index + 1] : undefined;
  const isRepeated = color?.domain && JSON.stringify(color) === JSON.stringify(next?.color);
  return {
    ...panels[index],
    ...(isRepeated && { color: { ...color, legend: false } }),
    ...(index % columns > 0 && {
      y: { ...y, title: undefined, labels: false },
      layers: layers.map((layer) => ('label' in layer ? { ...layer, label: undefined } : layer)),
    }),
  };
}

export function partsOf(figure: Figure, width: number, sharesAxes: boolean): Part[] {
  if (width < 200) return [];
  if (width < NARROW && (figure.width ?? width) >= width && figure.panels.every(({ type }) => type === 'map'))
    return figure.panels.map((panel) => narrowPart(panel, width));
  const fitting = Math.max(1, Math.floor(width / MIN_PANEL_WIDTH));
  // Under a wide estimate, the two ends of its interval stand side by side.
  if (sharesAxes && figure.columns === 1 && figure.panels.length === 3 && fitting > 2) {
    const [first, ...ends] = figure.panels;
    return [[first], ends].flatMap((panels) => partsOf({ ...figure, panels, columns: panels.length }, width, true));
  }
  const columns = Math.min(fitting, figure.columns ?? 3);
  const panels = sharesAxes
    ? figure.panels.map((_, index) => besideOthers(figure.panels, index, columns))
    : figure.panels;
  return [{ svg: renderSvg({ ...figure, panels, columns, width: Math.min(width, figure.width ?? width) }) }];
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
