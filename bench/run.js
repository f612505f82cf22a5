// Runs the cases in bench/cases/, each in a new process, and prints a table. Arguments pick cases by part of
// their file's or their own name.
//
// A file exports its cases by default: { name, measure }. `measure` returns rows: { work, ours, unit = 's' }, with
// `cold` (the first run), and either `peer`, `theirs` and the ratio to reach as `target`, or a `limit` for `ours`.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const casesIn = async (file) => (await import(`./cases/${file}`)).default;

function amount(value, unit = 's') {
  if (value === undefined) return '';
  const [scale, label] = unit !== 's' || value >= 1 ? [1, unit] : value >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${Number((value * scale).toPrecision(3)).toLocaleString('en')} ${label}`;
}

function line({ work, ours, cold, unit, peer, theirs, target, limit }) {
  const ratio = theirs / ours;
  const goal = target ? `${target}×` : limit ? `≤ ${amount(limit, unit)}` : '';
  const missed = ratio < target || ours > limit ? ' **missed**' : '';
  const against = peer ? [`${peer} ${amount(theirs, unit)}`, `${Number(ratio.toPrecision(3))}×`] : ['', ''];
  return `| ${[work, amount(ours, unit), amount(cold, unit), ...against, goal + missed].join(' | ')} |`;
}

if (process.send) {
  const [file, index] = process.argv.slice(2);
  for (const row of await (await casesIn(file))[index].measure()) console.log(line(row));
  process.disconnect();
} else {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  if (!existsSync(`${here}node_modules`)) execFileSync('npm', ['ci'], { cwd: here, stdio: 'inherit' });
  const filters = process.argv.slice(2);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
  console.log('| Work | Aquifold | First run | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- | --- |');
  for (const file of readdirSync(`${here}cases`).sort()) {
    for (const [index, { name }] of (await casesIn(file)).entries()) {
      if (filters.length > 0 && !filters.some((part) => `${file} ${name}`.includes(part))) continue;
      const [status] = await once(fork(fileURLToPath(import.meta.url), [file, String(index)]), 'exit');
      if (status !== 0) process.exitCode = 1;
    }
  }
}
