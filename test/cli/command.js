// Runs the built command in a scratch folder.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';
import { SHORT_RUN } from '../support/short-run.js';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Numeric CSV as an object of columns. */
export function columnsOf(text) {
  const [names, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(
    names.map((name, i) => [name, Float64Array.from(rows, (row) => (row[i] === '' ? NaN : +row[i]))]),
  );
}

export function scratch() {
  const cwd = mkdtempSync(join(tmpdir(), 'aquifold-'));
  const env = { ...process.env, ...SHORT_RUN };
  afterAll(() => rmSync(cwd, { recursive: true }));
  return {
    cwd,
    write: (name, content) => writeFileSync(join(cwd, name), content),
    read: (name, encoding) => readFileSync(join(cwd, name), encoding),
    list: () => readdirSync(cwd),
    start: (line) => spawn(process.execPath, [CLI, ...line.split(' ')], { cwd }),
    /** Checks the exit status, and that no stack trace shows. */
    run(line, { status = 0, input } = {}) {
      const result = spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd, env, input, encoding: 'utf8' });
      expect(result.status, result.stderr).toBe(status);
      expect(result.stderr).not.toMatch(/^\s+at /m);
      return result;
    },
  };
}
