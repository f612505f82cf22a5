// Writes data/synthetic-results.csv and data/synthetic-locations.csv: a made-up laboratory's export for an invented fuel
// station. A benzene plume grows toward the east until its source is dug out, and then drifts on and decays.
// Run it with: node examples/make-monitoring.js
import { writeFileSync } from 'node:fs';
import { generator } from '../test/support/random.js';

const { normal } = generator(14);
const WELLS = [
  [20, 62],
  [48, 58],
  [62, 72],
  [66, 40],
  [90, 60],
  [96, 92],
  [104, 26],
  [122, 52],
  [130, 76],
  [160, 62],
  [168, 32],
  [174, 94],
  [204, 56],
  [44, 98],
  [36, 20],
  [232, 70],
];
const ROUNDS = 12;

/** Puffs that leave the source each month for two years, and then drift, spread and decay. In µg/L. */
function benzeneAt(x, y, years) {
  let sum = 0;
  for (let month = -12; month < 24 && month / 12 < years; month++) {
    const age = years - month / 12;
    const [along, across] = [120 + 260 * age, 60 + 45 * age];
    const distance = (x - 45 - 34 * age) ** 2 / along + (y - 58) ** 2 / across;
    sum += (9e4 * Math.exp(-1.25 * age - distance / 2)) / Math.sqrt(along * across);
  }
  return sum;
}

const nameOf = (well) => `MW-${String(well + 1).padStart(2, '0')}`;
const offsets = WELLS.map(() => 0.3 * normal());
const rows = ['Well,Sampled,Analyte,Result,Units'];
for (let round = 0; round < ROUNDS; round++) {
  const date = new Date(Date.UTC(2019, 2 + 6 * round, 12)).toISOString().slice(0, 10);
  // The limit fell when the laboratory changed, and the last four wells came a year late.
  const limit = round < 4 ? 2 : 0.5;
  WELLS.slice(0, round < 2 ? 12 : undefined).forEach(([x, y], well) => {
    for (const [analyte, share] of [
      ['Benzene', 1],
      ['Toluene', 0.4],
    ]) {
      const value = share * benzeneAt(x, y, round / 2) * Math.exp(offsets[well] + 0.25 * normal());
      rows.push(
        [nameOf(well), date, analyte, value < limit ? `<${limit}` : Number(value.toPrecision(2)), 'ug/L'].join(','),
      );
    }
  });
}
const write = (name, lines) => writeFileSync(new URL(`data/${name}.csv`, import.meta.url), `${lines.join('\n')}\n`);
write('synthetic-results', rows);
write('synthetic-locations', [
  'Well,Easting,Northing',
  ...WELLS.map((place, well) => [nameOf(well), ...place].join(',')),
]);
