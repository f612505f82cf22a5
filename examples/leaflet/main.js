/* global L */
import { kriging } from './node_modules/aquifold/dist/index.js';

// Synthetic rain gauges: longitude, latitude, and millimeters.
const samples = {
  x: [10.1, 10.9, 10.3, 10.8, 10.5],
  y: [50.0, 50.1, 50.5, 50.6, 50.3],
  values: [20, 45, 80, 35, 60],
  geographic: true,
};
const model = kriging(samples, { variogram: 'exponential(sill=500,range=90)' }); // The range is in km.

const SIDE = 128;

/** Kriges each tile as it comes into view, so the layer is sharp at every zoom. */
const RainLayer = L.GridLayer.extend({
  createTile({ x, y, z }) {
    const places = Array.from({ length: SIDE * SIDE }, (_, i) =>
      map.unproject([256 * (x + ((i % SIDE) + 0.5) / SIDE), 256 * (y + (Math.floor(i / SIDE) + 0.5) / SIDE)], z),
    );
    const { estimate, variance } = model.predict({ x: places.map(({ lng }) => lng), y: places.map(({ lat }) => lat) });
    const image = new ImageData(SIDE, SIDE);
    estimate.forEach((rain, i) => {
      // Darker blue is wetter, and the layer fades where it is unsure.
      image.data.set([255 - 3 * rain, 255 - 2 * rain, 255 - rain, 400 * (1 - variance[i] / 500)], 4 * i);
    });
    const tile = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
    tile.getContext('2d').putImageData(image, 0, 0);
    return tile;
  },
});

const map = L.map('map').setView([50.3, 10.5], 9);
new RainLayer().addTo(map);
samples.x.forEach((x, i) => L.circleMarker([samples.y[i], x], { radius: 4, color: 'black' }).addTo(map));
map.on('click', ({ latlng }) => {
  const { estimate } = model.predict({ x: [latlng.wrap().lng], y: [latlng.lat] });
  map.openPopup(`${estimate[0].toFixed(0)} mm`, latlng);
});
