// Writes the synthetic soil tables in examples/data/, from the site in examples/plume/.
import { writeFileSync } from 'node:fs';
import { soilCurves } from 'aquifold';
import { formatCsv } from 'aquifold/io';
import { generator } from '../test/support/random.js';
import { centersOf, CORES, gridOf, READINGS, truthAt } from './plume/site.js';

const short = (values) =>
  Array.from(values, (value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value));

function write(name, columns) {
  const rounded = Object.fromEntries(Object.entries(columns).map(([key, values]) => [key, short(values)]));
  writeFileSync(new URL(`data/${name}`, import.meta.url), formatCsv(rounded));
}

const textureOf = ({ gravel, coarseSand, fineSand, silt, clay, bulkDensity }) => ({
  sand: coarseSand.map((value, i) => value + fineSand[i] + gravel[i]),
  silt,
  clay,
  bulk_density: bulkDensity,
});

const { texture, soil } = truthAt(CORES);
const { thetaR, thetaS, alpha, n, ks } = soil;
const sample = CORES.x.map((_, i) => `C${i + 1}`);
write('synthetic-cores.csv', {
  sample,
  x: CORES.x,
  y: CORES.y,
  z: CORES.z,
  ...textureOf(texture),
  theta_r: thetaR,
  theta_s: thetaS,
  alpha,
  n,
  ks,
});

const suctions = [0, 0.05, 0.15, 0.4, 1, 3, 15];
const curves = suctions.map(
  (suction) =>
    soilCurves(
      soil,
      sample.map(() => -suction),
    ).theta,
);
write('synthetic-retention.csv', {
  sample: sample.flatMap((name) => suctions.map(() => name)),
  suction: sample.flatMap(() => suctions),
  theta: sample.flatMap((_, i) => curves.map((theta) => Number(theta[i].toFixed(3)))),
});

const cells = centersOf(gridOf([6, 6, 12]));
const field = truthAt(cells);
write('synthetic-texture.csv', { ...cells, ...textureOf(field.texture), moisture: field.theta });

write('synthetic-readings.csv', { ...READINGS, theta: truthAt(READINGS).theta });

// A year of showers on three days in ten, and a demand that peaks in July.
const { uniform } = generator(1);
const days = Array.from({ length: 365 }, (_, day) => day);
write('synthetic-weather.csv', {
  date: days.map((day) => new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10)),
  rain_mm: days.map(() => (uniform() < 0.3 ? Math.round(-70 * Math.log(uniform())) / 10 : 0)),
  pet_mm: days.map((day) => Math.round(19 - 16 * Math.cos((day - 10) / 58.1)) / 10),
});
