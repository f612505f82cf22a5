// Panels that show one place on the same axes, so that what they share is drawn once.
import type { Axis, Panel } from './types.js';

const bare = (axis?: Axis): Axis => ({ ...axis, title: undefined, labels: false });

const withoutKeys = (panel: Panel): Panel => ({
  ...panel,
  layers: panel.layers.map((layer) => ('label' in layer ? { ...layer, label: undefined } : layer)),
});

/** A scale that is not fixed follows each panel's own values, so it is never shared. */
function withoutScaleOf(other: Panel | undefined, panel: Panel): Panel {
  const { color } = panel;
  const isShared = (color?.domain ?? color?.categories) && JSON.stringify(color) === JSON.stringify(other?.color);
  return isShared ? { ...panel, color: { ...color, legend: false } } : panel;
}

/** A small panel that is read by the axes, the keys and the colors of a large one. */
export function asCompanion(panel: Panel, lead: Panel): Panel {
  const subtitle = panel.subtitle === lead.subtitle ? undefined : panel.subtitle;
  return { ...withoutKeys(withoutScaleOf(lead, panel)), subtitle, x: bare(panel.x), y: bare(panel.y) };
}

/** A row has its numbers and keys at the left, and its colors at the right. A lone column has them at the top. */
export function withoutRepeats(panels: readonly Panel[], columns: number): Panel[] {
  return panels.map((panel, index) => {
    if (columns === 1) {
      const own = index < panels.length - 1 ? { ...panel, x: { ...panel.x, title: undefined } } : panel;
      return index > 0 ? withoutKeys(withoutScaleOf(panels[0], own)) : own;
    }
    const own = withoutScaleOf((index + 1) % columns > 0 ? panels[index + 1] : undefined, panel);
    return index % columns > 0 ? { ...withoutKeys(own), y: bare(panel.y) } : own;
  });
}
