// Writes data/wells.csv: synthetic wells in a valley, with a water table that follows the ground and two nitrate plumes.
import { writeFileSync } from 'node:fs';
import { generator } from '../test/support/random.js';

const { uniform, normal } = generator(11);

/** A random smooth surface with variance 1 and features of about this size, as a sum of waves. */
function roughSurface(size) {
  const waves = Array.from({ length: 300 }, () => {
    const reach = size * Math.hypot(normal(), normal(), normal()) * 0.6;
    return [normal() / reach, normal() / reach, 2 * Math.PI * uniform()];
  });
  return (x, y) =>
    waves.reduce((sum, [east, north, phase]) => sum + Math.cos(east * x + north * y + phase), 0) / Math.sqrt(150);
}

const [hills, water, soil] = [900, 1200, 600].map(roughSurface);
const plume = (x, y, east, north, length) =>
  Math.exp(-(((x - east + 0.6 * (y - north)) / length) ** 2) - ((y - north - 0.4 * (x - east)) / (0.55 * length)) ** 2);
const rows = Array.from({ length: 140 }, (_, index) => {
  const [x, y] = [6000 * uniform(), 4000 * uniform()];
  const elevation = 150 - 0.003 * x + 14 * ((y - 1300 - 0.25 * x) / 2000) ** 2 + 2.5 * hills(x, y);
  const head = 35 + 0.7 * elevation - 0.0005 * x + 0.8 * water(x, y) + 0.1 * normal();
  const nitrate =
    (4 + 30 * plume(x, y, 1800, 1500, 1200) + 18 * plume(x, y, 4700, 2900, 800)) *
    Math.exp(0.22 * soil(x, y) + 0.06 * normal());
  const well = `W${String(index + 1).padStart(3, '0')}`;
  return [
    well,
    (412000 + x).toFixed(0),
    (5316000 + y).toFixed(0),
    head.toFixed(2),
    nitrate.toFixed(1),
    elevation.toFixed(1),
  ].join();
});
writeFileSync(new URL('data/wells.csv', import.meta.url), `well,x,y,head,nitrate,elevation\n${rows.join('\n')}\n`);
