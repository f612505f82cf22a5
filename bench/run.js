// Runs cases from bench/cases/, each in a new process, and prints a table. Without arguments it runs those of
// docs/benchmarks.md, and rewrites that page's figures. Arguments pick cases by part of "file: name", or are "all".
//
// A file exports its cases by default: { name, measure }. `measure` returns rows: { work, ours, unit = 's' }, with
// `cold` (the first run), and `peer` and `theirs`. A row may have a ratio to reach as `target`, or a `limit` for `ours`.
// One with `featured`, its short name in the chart, leads the page.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { amount, ratioOf } from './tools.js';

/** In the page's order. Together they take under three minutes. */
const ON_THE_PAGE = [
  'command: default command',
  'big-maps: big map',
  'big-maps: tile',
  'kriging: global with variance',
  'kriging: local',
  'kriging: leave one out',
  'simulation: gaussian',
  'edge: size and start',
  'big-maps: first tile',
  'edge: one point',
  'edge: cached',
  'kriging: automatic fit of 500',
  'kriging: global estimate',
  'kriging: sample variogram',
  'smoothing: blended loess',
  'smoothing: direct loess',
  'neural: classification',
  'flow: year of rain',
];

const here = fileURLToPath(new URL('.', import.meta.url));
const casesIn = async (file) => (await import(`./cases/${file}`)).default;

function line(row) {
  const { work, ours, cold, unit, peer, theirs, target, limit } = row;
  const goal = target ? `${target}×` : limit ? `≤ ${amount(limit, unit)}` : '';
  const missed = theirs / ours < target || ours > limit ? ' **missed**' : '';
  const against = peer ? [`${peer} ${amount(theirs, unit)}`, ratioOf(row)] : ['', ''];
  return `| ${[work, amount(ours, unit), amount(cold, unit), ...against, goal + missed].join(' | ')} |`;
}

async function chooseCases(filters) {
  const cases = [];
  // A file may need a browser's packages, so it is read only if it can match.
  const mayMatch = (file) => filters.some((part) => !part.includes(':') || file.startsWith(part.split(':')[0]));
  for (const file of readdirSync(`${here}cases`).sort().filter(mayMatch))
    for (const [index, { name }] of (await casesIn(file)).entries())
      cases.push({ file, index, title: `${file.replace('.js', '')}: ${name}` });
  const chosen = filters.flatMap((part) => {
    const found = cases.filter(({ title }) => part === 'all' || title.includes(part));
    if (found.length === 0) throw new Error(`No case has "${part}" in its name.`);
    return found;
  });
  return new Set(chosen);
}

if (process.send) {
  const [file, index] = process.argv.slice(2);
  process.send(await (await casesIn(file))[index].measure(), () => process.disconnect());
} else {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  if (!existsSync(`${here}node_modules`)) execFileSync('npm', ['ci'], { cwd: here, stdio: 'inherit' });
  const filters = process.argv.slice(2);
  const machine = `The machine: ${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}.`;
  console.log(`${machine}\n\n| Work | Aquifold | First run | Peer | Ratio | Target |\n|${' --- |'.repeat(6)}`);
  const rows = [];
  for (const { file, index } of await chooseCases(filters.length > 0 ? filters : ON_THE_PAGE)) {
    const child = fork(fileURLToPath(import.meta.url), [file, String(index)]).on('message', (measured) => {
      rows.push(...measured);
      console.log(measured.map(line).join('\n'));
    });
    const [status] = await once(child, 'close');
    if (status !== 0) process.exitCode = 1;
  }
  if (filters.length === 0 && !process.exitCode) await (await import('./page.js')).writePage(rows, machine);
}
