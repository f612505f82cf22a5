// XYZ tiles, as Leaflet and MapLibre ask for them, from a model in longitude and latitude.
import { encode } from 'fast-png';

const SIDE = 256;
const [PALE, DARK] = [
  [247, 251, 255],
  [8, 48, 107],
];

/** The middle of each pixel, row by row from the north. */
function placesOf(zoom, column, row) {
  const [x, y] = [new Float64Array(SIDE * SIDE), new Float64Array(SIDE * SIDE)];
  const share = (tile, pixel) => (tile + (pixel + 0.5) / SIDE) / 2 ** zoom;
  for (let down = 0; down < SIDE; down++) {
    const latitude = (Math.atan(Math.sinh(Math.PI * (1 - 2 * share(row, down)))) * 180) / Math.PI;
    y.fill(latitude, SIDE * down, SIDE * (down + 1));
    for (let across = 0; across < SIDE; across++) x[SIDE * down + across] = 360 * share(column, across) - 180;
  }
  return { x, y };
}

/** A byte for each pixel: 0 is clear, where there is no estimate, and 1 to 255 run from low to high. */
const PALETTE = Array.from({ length: 256 }, (_, level) => [
  ...PALE.map((pale, channel) => Math.round(pale + ((DARK[channel] - pale) * Math.max(level - 1, 0)) / 254)),
  level === 0 ? 0 : 255,
]);

export function drawTile(model, [zoom, column, row], [low, high]) {
  const { estimate } = model.predict(placesOf(zoom, column, row), { variance: false });
  const data = new Uint8Array(estimate.length);
  // NaN is stored as 0.
  for (let i = 0; i < data.length; i++)
    data[i] = 1.5 + 254 * Math.min(Math.max((estimate[i] - low) / (high - low), 0), 1);
  return encode({ width: SIDE, height: SIDE, data, channels: 1, palette: PALETTE });
}
