// Prints the figures in docs/reference/flow-verification.md: npm run build && node test/flow/verification.js
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { flow, soilCurves } from '../../dist/index.js';
import { clay, HARD_CASES, loam, sand } from './cases.js';
import {
  celia,
  hydrus,
  HYDRUS_RUNS,
  hydrusRoots,
  layeredColumn,
  steadyEvaporation,
  tracy,
  vauclin,
} from './known-answers.js';

const show = (name, values) => console.log(`${name}: ${values.map((value) => value.toPrecision(4)).join(', ')}`);

show(
  'Layers of one alpha, 40 to 160 cells',
  [40, 80, 160].map((cells) => layeredColumn(flow, cells)),
);
show(
  'Layers of two alphas, 40 to 160 cells',
  [40, 80, 160].map((cells) => layeredColumn(flow, cells, 4)),
);
show(
  "Tracy's square, 8 to 32 cells a side",
  [8, 16, 32].map((cells) => tracy(flow, cells, 2, 0.01)),
);
show(
  "Tracy's cube, 8 to 32 cells a side",
  [8, 16, 32].map((cells) => tracy(flow, cells, 3, 0.01)),
);
for (const cells of [40, 100, 400]) show(`Celia, ${cells} cells: gain, front`, Object.values(celia(flow, cells)));
for (const [name, flowCase] of Object.entries(HARD_CASES))
  show(`Mass balance, ${name}`, [flow(flowCase).balance.relativeError]);
for (const [name, soil] of Object.entries({ sand, loam, clay }))
  show(
    `Evaporation from ${name} over Darcy's integral, from 0.3 to 2 m`,
    [0.3, 0.5, 1, 2].map((depth) => steadyEvaporation({ flow, soilCurves }, soil, depth, 0.05)),
  );

const folder = fileURLToPath(new URL('../../../shared/data/flow', import.meta.url));
if (existsSync(folder)) {
  for (const name of Object.keys(HYDRUS_RUNS)) {
    const runs = [1, 10].map((refinement) => hydrus(flow, folder, name, refinement));
    show(
      `HYDRUS-1D, ${name}: storage, front; the same on ten times the cells`,
      runs.flatMap(({ storage, front }) => [storage, front]),
    );
  }
  for (const [name, values] of Object.entries(hydrusRoots(flow, folder)))
    show(`Roots, ${name}: ours, HYDRUS-1D's, widest gap`, values);
  show(
    'Vauclin, RMSE at 2, 4, 6 and 8 h',
    vauclin(flow, folder, [60, 40]).map(({ rmse }) => rmse),
  );
}
