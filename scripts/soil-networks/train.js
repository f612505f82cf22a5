// Trains the built-in pedotransfer networks, and validates them by leaving out one source at a time.
//
//   node scripts/soil-networks/train.js gshp.csv
//
// The table has a row for each layer: source, profile, sand, silt, clay, theta_r, theta_s, alpha (1/cm), n and ks.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { generator } from '../../test/support/random.js';
import { groupBy, moistureAt, readGshp, sum, SUCTIONS } from './gshp.js';
import { HIDDEN, INPUT_SCALES, meanOutputs, OUTPUT_SCALES, train } from './network.js';

const OUTPUT = 'src/subjects/soil/built-in-weights.ts';
const [NETWORKS, NETWORKS_PER_FOLD] = [20, 3];
const RESIDUAL_QUANTILES = 50;
const OUTPUTS = [0, 1, 2, 3, 4];
const { uniform } = generator(1);

/** Each source's draws are scaled to a mean of 1 over the networks, so that chance does not tilt their mean. */
function trainEnsemble(rows, count) {
  const drawsOf = (key) =>
    new Map(
      Array.from(groupBy(rows, (row) => row[key]).keys(), (name) => {
        const draws = Array.from({ length: count }, () => -Math.log(1 - uniform()));
        return [name, draws.map((draw) => (draw * count) / sum(draws))];
      }),
    );
  const [sources, profiles] = [drawsOf('source'), drawsOf('profile')];
  return Array.from({ length: count }, (_, k) =>
    train(rows, uniform, ({ source, profile }) => sources.get(source)[k] * profiles.get(profile)[k]),
  );
}

function compare(networks, row) {
  const outputs = meanOutputs(networks, row);
  const squares = SUCTIONS.map((suction, i) => (moistureAt(outputs, suction) - row.curve[i]) ** 2);
  return {
    ...row,
    residuals: row.targets.map((target, l) => target - outputs[l]),
    error: Math.sqrt(sum(squares) / squares.length),
  };
}

const weightOf = (row, output) => (output === 4 ? row.ksWeight : row.weight);

function meanOver(rows, output, valueOf) {
  const used = rows.filter((row) => weightOf(row, output) > 0);
  return sum(used.map((row) => weightOf(row, output) * valueOf(row))) / sum(used.map((row) => weightOf(row, output)));
}

/** The RMSE of log₁₀ Ks, and the mean of the layers' RMSE of moisture. */
const errorsOf = (compared) => [
  Math.sqrt(meanOver(compared, 4, ({ residuals }) => residuals[4] ** 2)) / Math.LN10,
  meanOver(compared, 0, ({ error }) => error),
];

function quantiles(rows, output, valueOf, shares) {
  const sorted = rows.filter((row) => weightOf(row, output) > 0).sort((a, b) => valueOf(a) - valueOf(b));
  let reached = 0;
  const totals = sorted.map((row) => (reached += weightOf(row, output)));
  return shares.map((share) => valueOf(sorted[totals.findIndex((total) => total >= share * reached)]));
}

const rows = readGshp(process.argv[2]);
const folds = Array.from(
  groupBy(rows, ({ source }) => source),
  ([source, own]) => {
    const networks = trainEnsemble(
      rows.filter((row) => row.source !== source),
      NETWORKS_PER_FOLD,
    );
    const compared = own.map((row) => compare(networks, row));
    console.log(
      source.padEnd(22),
      String(own.length).padStart(5),
      ...errorsOf(compared).map((error) => error.toFixed(3)),
    );
    return { compared, singly: networks.flatMap((weights) => own.map((row) => compare([weights], row))) };
  },
);
const leftOut = folds.flatMap(({ compared }) => compared);
const networks = trainEnsemble(rows, NETWORKS);
const errors = [
  networks.flatMap((weights) => rows.map((row) => compare([weights], row))),
  folds.flatMap(({ singly }) => singly),
  leftOut,
].flatMap(errorsOf);
console.log(
  'Each network on all sources, each on one left out, and their mean on one left out:',
  ...errors.map((error) => error.toFixed(3)),
);

const sourceSpread = OUTPUTS.map((l) => {
  const offsets = folds
    .map(({ compared }) => meanOver(compared, l, ({ residuals }) => residuals[l]))
    .filter(Number.isFinite);
  return Math.sqrt(sum(offsets.map((offset) => offset ** 2)) / offsets.length);
});
// With these shares, the quantiles of the table are those of the residuals, but for the very ends.
const shares = Array.from({ length: RESIDUAL_QUANTILES + 1 }, (_, i) =>
  Math.min(Math.max(i / RESIDUAL_QUANTILES, 0.003), 0.997),
);
const thousandths = (values) => JSON.stringify(values.map((value) => Math.round(1000 * value)));
const constants = {
  'INPUT_SCALES: For sand, silt and clay: center, spread, least and greatest value.': INPUT_SCALES.flatMap((scales) => [
    ...scales,
    0,
    100,
  ]),
  'OUTPUT_SCALES: The same for θr, θs, ln α, ln n and ln Ks, in centimeters and days.': OUTPUT_SCALES.flatMap(
    (scales, l) => [...scales, ...quantiles(rows, l, ({ targets }) => targets[l], [0.001, 0.999])],
  ),
  'ERRORS: Of log₁₀ Ks and of retention: each network on all sources, each on a source left out, and their mean there.':
    errors,
  "SOURCE_SPREAD: How far a whole source's mean lies from the prediction, as a root mean square.": sourceSpread,
  'RESIDUALS: Evenly spaced quantiles of each output’s residuals in the sources left out.': OUTPUTS.flatMap((l) =>
    quantiles(leftOut, l, ({ residuals }) => residuals[l], shares),
  ),
  'WEIGHTS: One network after another.': networks.flat(),
};
const source = `// Written by scripts/soil-networks/train.js. All lists are in thousandths.
// Trained on the Global Soil Hydraulic Properties data: Gupta et al. 2022, doi:10.5281/zenodo.6640246, CC BY 4.0.

export const HIDDEN = ${HIDDEN};
${Object.entries(constants)
  .map(([label, values]) => label.replace(/(\w+): (.*)/, `\n/** $2 */\nexport const $1 = ${thousandths(values)};`))
  .join('\n')}
`;
writeFileSync(OUTPUT, await format(source, { ...(await resolveConfig(OUTPUT)), filepath: OUTPUT }));
