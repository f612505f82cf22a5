// Runs the as-pect specs. Arguments keep only the specs whose path contains one of them.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';

const filters = process.argv.slice(2);
const specs = readdirSync('assembly', { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.spec.ts') && (filters.length === 0 || filters.some((part) => path.includes(part))))
  .sort();
mkdirSync('build', { recursive: true });
writeFileSync('build/all.spec.ts', specs.map((path) => `import '../assembly/${path.slice(0, -3)}';\n`).join(''));

const flags = ['--no-logo', '--summary', '-c', 'assembly/as-pect.config.js', '-a', 'assembly/as-pect.asconfig.json'];
const run = spawnSync(process.execPath, ['node_modules/@as-pect/cli/bin/asp.js', ...flags], { encoding: 'utf8' });
const output = stripVTControlCharacters(run.stdout + run.stderr);
console.log(output.trim());

// as-pect exits 0 when nothing ran, so the counts decide.
const [passed, total] = (/\[Tests\]:\s*(\d+) \/ (\d+)/.exec(output) ?? [0, 0, 0]).slice(1).map(Number);
mkdirSync('build/results', { recursive: true });
writeFileSync('build/results/core.json', JSON.stringify({ numPassedTests: passed, numFailedTests: total - passed }));
process.exit(run.status === 0 && passed > 0 && passed === total ? 0 : 1);
