// Reruns the experiments behind docs/reference/neural-experiments.md, and prints their tables. Build first.
//
//   node bench/papers.js [experiment…] [--quick] [--images FOLDER] [--lin-chen TEXT_OF_THE_PAPER]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as aquifold from '../dist/index.js';
import { renderPng } from '../dist/plot.js';
import { simulation, tandem } from './papers/besaw-rizzo.js';
import { METHODS, readSurfaces, restore } from './papers/lin-chen.js';
import { bias, sampling } from './papers/rizzo-dougherty.js';
import { markdown, mean } from './papers/tools.js';

const paper = fileURLToPath(new URL('../../shared/papers/lin-chen-2004-rbf-semivariogram.txt', import.meta.url));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, images: { type: 'string' }, 'lin-chen': { type: 'string', default: paper } },
});

function surfaces(draws) {
  const printed = readSurfaces(flags['lin-chen']);
  if (!printed) return { tables: ["Skipped: the surfaces are the publisher's. Give --lin-chen a text of the paper."] };
  const errors = printed.map((surface) => restore(aquifold, surface, draws));
  const cell = ({ relative, absolute }) => `${mean(relative).toFixed(3)} (${mean(absolute).toFixed(3)})`;
  const rows = Object.keys(METHODS).map((name) => [name, ...errors.map((all) => cell(all[name]))]);
  return { tables: [markdown(['Relative (absolute) RMSE', ...printed.map(({ name }) => name)], rows)] };
}

/** Each with its number of fields or draws. */
const EXPERIMENTS = {
  sampling: [sampling, 100],
  bias: [bias, 200],
  simulation: [simulation, 50],
  tandem: [tandem, 30],
  surfaces: [surfaces, 1000],
};

for (const name of positionals.length > 0 ? positionals : Object.keys(EXPERIMENTS)) {
  if (!Object.hasOwn(EXPERIMENTS, name))
    throw new Error(`The experiments are: ${Object.keys(EXPERIMENTS).join(', ')}.`);
  const [run, usual] = EXPERIMENTS[name];
  const count = flags.quick ? 3 : usual;
  const { tables, figure } = run(count);
  console.log(`## ${name}, ${count} times\n\n${tables.join('\n\n')}\n`);
  if (!flags.images || !figure) continue;
  mkdirSync(flags.images, { recursive: true });
  writeFileSync(join(flags.images, `neural-${name}.png`), await renderPng(figure, { scale: 1 }));
}
