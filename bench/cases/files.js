import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { formatCsv, readTable, toSamples } from '../../dist/io.js';
import { syntheticSamples } from '../../test/support/random.js';
import { checkAgreement, time } from '../tools.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

async function timeReading(count) {
  const { x, y, values } = syntheticSamples(count, { size: 1000 });
  const bytes = new TextEncoder().encode(formatCsv({ x, y, value: values }));
  const reading = await time(async () => toSamples(await readTable(bytes)));
  checkAgreement(reading.result.values, values);
  return reading;
}

function runCommand(status, ...words) {
  const result = spawnSync(process.execPath, [CLI, ...words], { encoding: 'utf8' });
  if (result.status !== status) throw new Error(result.stderr);
}

export default [
  {
    name: 'reading',
    async measure() {
      const [quarter, whole] = [await timeReading(250_000), await timeReading(1_000_000)];
      const growth = whole.warm / quarter.warm;
      return [
        { work: 'CSV of 1,000,000 rows of three full doubles, to samples', ours: whole.warm, cold: whole.cold },
        { work: 'The same, over the time of 250,000 rows (4 is linear)', ours: growth, unit: 'times', limit: 5 },
      ];
    },
  },
  {
    name: 'command',
    async measure() {
      const start = await time(() => runCommand(0, '--version'));
      const refusal = await time(() => runCommand(2, 'estimate', '-', '--grid', '1000000x1000000'));
      return [
        { work: 'Command: start and exit', ours: start.warm },
        { work: 'Command: refuse --grid 1000000x1000000', ours: refusal.warm, limit: 1 },
      ];
    },
  },
];
