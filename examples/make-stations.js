// Writes data/stations.json: 500 synthetic air stations in western Europe, with more haze around four cities.
import { writeFileSync } from 'node:fs';
import { simulate } from '../dist/index.js';
import { generator } from '../test/support/random.js';

const { uniform, normal } = generator(5);
const CITIES = [
  [2.35, 48.85],
  [9.2, 45.5],
  [7, 51.4],
  [14.4, 50.1],
];
const places = Array.from({ length: 500 }, (_, index) => {
  const city = index % 5 === 0 && CITIES[index % 4];
  if (city) return [city[0] + 0.5 * normal(), city[1] + 0.3 * normal()];
  const [reach, angle] = [Math.sqrt(uniform()), 2 * Math.PI * uniform()];
  return [8.3 + 7.6 * reach * Math.cos(angle), 48.5 + 3.4 * reach * Math.sin(angle)];
});
const targets = { x: places.map(([lon]) => 74 * lon), y: places.map(([, lat]) => 111 * lat) };
const [weather] = simulate(null, targets, { variogram: 'nugget(0.02)+matern(sill=1,range=450,nu=1.5)' });
const lines = places.map(([lon, lat], index) => {
  const haze = CITIES.reduce(
    (sum, [east, north]) => sum + Math.exp(-Math.hypot(74 * (lon - east), 111 * (lat - north)) / 70),
    0,
  );
  const pm25 = Math.exp(2.3 + 0.3 * weather[index] + 0.9 * haze);
  return JSON.stringify({ lon: +lon.toFixed(3), lat: +lat.toFixed(3), pm25: +pm25.toFixed(1) });
});
writeFileSync(new URL('data/stations.json', import.meta.url), `[\n${lines.join(',\n')}\n]\n`);
