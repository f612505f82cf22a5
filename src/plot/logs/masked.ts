// Pictures of drill logs whose plans are blank outside a mask.
import type { Polygons } from '../../io/read-mask.js';
import { MAP_BACKGROUND } from '../markup.js';
import type { Report } from '../report.js';
import type { Figure, Layer, Panel } from '../types.js';
import { strung } from './field.js';
import { isPlan } from './plans.js';

/** The holes outside the mask still show. A panel that is no plan of results stays as it is. */
export function maskedPlan(panel: Panel, mask?: Polygons): Panel {
  const { layers } = panel;
  if (!mask || !isPlan(panel) || layers[0].type !== 'raster') return panel;
  const cover: Layer = { type: 'polygon', ...strung(mask.coordinates.flat()), outside: true, color: MAP_BACKGROUND };
  const holes = layers.findIndex(({ type }) => type === 'points');
  return { ...panel, layers: layers.toSpliced(holes < 0 ? layers.length : holes, 0, cover) };
}

export const maskedFigure = (figure: Figure, mask?: Polygons): Figure => ({
  ...figure,
  panels: figure.panels.map((panel) => maskedPlan(panel, mask)),
});

export const maskedReport = (report: Report, mask?: Polygons): Report => ({
  ...report,
  sections: report.sections.map((section) => ({
    ...section,
    blocks: section.blocks.map((block) =>
      block.type === 'figure' ? { ...block, figure: maskedFigure(block.figure, mask) } : block,
    ),
  })),
});
