// Lin and Chen's restoration of their two printed surfaces from 25 of the 100 points.
import { existsSync, readFileSync } from 'node:fs';
import { generator } from '../../test/support/random.js';

/** Figures 2 and 4, from a text of the paper: rows of ten numbers between tabs. Null without the file. */
export function readSurfaces(path) {
  if (!existsSync(path)) return null;
  const rows = readFileSync(path, 'utf8').match(/^([\d.]+\t){9}[\d.]+$/gm) ?? [];
  const numbers = rows.flatMap((row) => row.split('\t').map(Number));
  if (numbers.length !== 200) throw new Error(`${path} should have two tables of 10 × 10 numbers.`);
  return [
    // The first figure lost its decimal points.
    { name: 'Figure 2', scale: 1, values: numbers.slice(0, 100).map((value) => value / 100) },
    { name: 'Figure 4', scale: 2, values: numbers.slice(100) },
  ];
}

export const METHODS = {
  'Ordinary kriging': ({ kriging }, samples, variogram) => kriging(samples, { variogram }),
  'Standard network': ({ rbf }, samples) => rbf(samples, { network: 'standard', centered: false }),
  'Improved, as printed': ({ rbf }, samples, variogram) => rbf(samples, { variogram, centered: false }),
  'Improved, centered': ({ rbf }, samples, variogram) => rbf(samples, { variogram }),
  'Improved, centered, distances from the center': ({ rbf }, samples, variogram) =>
    rbf(samples, { variogram, distances: 'center' }),
};

/** For each method, the relative and the absolute RMSE of every draw. */
export function restore(aquifold, { values, scale }, draws) {
  const { uniform } = generator(scale);
  const at = (cells) => ({
    x: cells.map((cell) => cell % 10),
    y: cells.map((cell) => Math.floor(cell / 10)),
    values: cells.map((cell) => values[cell]),
  });
  const errors = Object.fromEntries(Object.keys(METHODS).map((name) => [name, { relative: [], absolute: [] }]));
  for (let draw = 0; draw < draws; draw++) {
    const keys = values.map(uniform);
    const order = [...values.keys()].sort((a, b) => keys[a] - keys[b]);
    const [samples, rest] = [at(order.slice(0, 25)), at(order.slice(25))];
    for (const [name, fit] of Object.entries(METHODS)) {
      const { estimate } = fit(aquifold, samples, `exponential(sill=1,scale=${scale})`).predict(rest);
      const rms = (error) =>
        Math.hypot(...rest.values.map((value, i) => error(estimate[i] - value, value))) / Math.sqrt(75);
      errors[name].relative.push(rms((miss, value) => miss / value));
      errors[name].absolute.push(rms((miss) => miss));
    }
  }
  return errors;
}
