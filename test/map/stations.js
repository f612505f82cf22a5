// Synthetic stations, and the tile arithmetic of the OpenStreetMap convention, written apart from the product's.
import { generator } from '../support/random.js';

export function stations(count, { west = 6, south = 45.8, width = 4, height = 2, seed = 1 } = {}) {
  const { uniform: random } = generator(seed);
  return Array.from({ length: count }, () => {
    const [a, b] = [random(), random()];
    const pm25 = 20 + 8 * Math.sin(7 * a) * Math.cos(5 * b) + 6 * a + random();
    return {
      lon: west + width * a,
      lat: south + height * b,
      pm25,
      cover: a < 0.3 ? 'town' : b < 0.5 ? 'farm' : 'wood',
    };
  });
}

export function placeOf({ z, x, y }, column, row, size = 256) {
  const north = Math.PI * (1 - (2 * (y + (row + 0.5) / size)) / 2 ** z);
  return [(360 * (x + (column + 0.5) / size)) / 2 ** z - 180, (360 / Math.PI) * Math.atan(Math.exp(north)) - 90];
}

export function pixelOf(z, lon, lat) {
  const north = Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360));
  const [across, down] = [(lon + 180) / 360, (1 - north / Math.PI) / 2].map((share) =>
    Math.floor(256 * 2 ** z * share),
  );
  return { tile: { z, x: across >> 8, y: down >> 8 }, pixel: 256 * (down & 255) + (across & 255) };
}

/** On this scale, a pixel's red is its value's place from 0 to 255. */
export const gray = (low, high) => ({ colors: ['black', 'white'], domain: [low, high] });
