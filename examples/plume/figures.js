import { sliceGrid } from 'aquifold/plot';
import { dipAt, EXTENT, FINE_LAYERS, SURVEY_DAYS, WELL } from './site.js';

/** Days, each with the top of its color scale. */
const DRAWN = [
  [1, 0.15],
  [22, 0.1],
  [60, 0.03],
];

export const MOMENTS = {
  'Water in the block (m³)': ({ volume }) => volume,
  'Center x (m)': ({ center }) => center.x,
  'Center z (m)': ({ center }) => center.z,
  'Spread xx (m²)': ({ spread }) => spread.xx,
  'Spread yy (m²)': ({ spread }) => spread.yy,
  'Spread zz (m²)': ({ spread }) => spread.zz,
};

const LAYER_EDGES = FINE_LAYERS.flatMap(({ height, half }) => [height - half, height + half]).map((level) => ({
  type: 'line',
  x: [0, EXTENT[0]],
  y: [0, EXTENT[0]].map((x) => level - dipAt(x, WELL.y)),
  color: '#8c6d31',
  width: 1,
  dashed: true,
}));

/** A row of sections through the well for each run. */
export function plumeFigure(grid, runs) {
  const panels = Object.entries(runs).flatMap(([name, { gains }]) =>
    DRAWN.map(([day, most]) => {
      const slice = sliceGrid(grid, gains[SURVEY_DAYS.indexOf(day)], 'y', WELL.y);
      return {
        type: 'map',
        title: `${name}, day ${day}`,
        x: { title: 'x (m)' },
        y: { title: 'z (m)' },
        color: { title: 'Moisture gained', scheme: 'blues', domain: [0, most] },
        layers: [
          { type: 'raster', grid: slice.grid, values: slice.values },
          ...LAYER_EDGES,
          { type: 'points', x: [WELL.x], y: [WELL.z], shape: 'ring', color: '#d55e00', radius: 3 },
        ],
      };
    }),
  );
  return {
    title: 'The plume at a synthetic site',
    subtitle: "Sections through the injection point. Dashes outline the true site's two fine layers.",
    columns: 3,
    panels,
  };
}

export function momentsFigure(runs, bands, realizations) {
  const panels = Object.entries(MOMENTS).map(([title, momentOf]) => ({
    title,
    x: { title: 'Day' },
    layers: [
      ...(bands ? [{ type: 'band', label: '80% band', color: '#999999', x: SURVEY_DAYS, ...bands[title] }] : []),
      ...Object.entries(runs).map(([label, { moments }]) => ({
        type: 'line',
        label,
        x: SURVEY_DAYS,
        y: moments.map(momentOf),
      })),
    ],
  }));
  return {
    title: 'Moments of the plume at a synthetic site',
    subtitle: bands && `Bands from ${realizations} simulated sites`,
    columns: 3,
    panels,
  };
}
