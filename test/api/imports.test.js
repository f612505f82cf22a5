// Imports run one way, and never in a circle.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ESTIMATORS } from '../../src/subjects/estimators.ts';
import { SIMULATION_METHODS } from '../../src/subjects/simulation/methods.ts';

const files = ['src', 'bindings', 'assembly']
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path.replaceAll('\\', '/')}`),
  )
  .filter((path) => /\.tsx?$/.test(path));
const byStem = new Map(files.map((path) => [path.replace(/\.tsx?$/, ''), path]));

/** For each file, what it imports, types too: our own files by their paths, and packages by their names. */
const imports = new Map(
  files.map((path) => [
    path,
    ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.flatMap(({ fileName }) => {
      if (!fileName.startsWith('.')) return [fileName];
      return byStem.get(posix.join(posix.dirname(path), fileName).replace(/\.js$/, '')) ?? [];
    }),
  ]),
);

function reachedFrom(start, edges = imports) {
  const reached = new Set(edges.get(start));
  for (const path of reached) for (const next of edges.get(path) ?? []) reached.add(next);
  return reached;
}

const LAYERS = [
  /^bindings\//,
  /^src\/core\//,
  /^src\/(subjects\/|\w+\.ts$)/,
  /^src\/(io|parallel)\//,
  /^src\/plot\//,
  /^src\/front-ends\//,
];
const layerOf = (path) => LAYERS.findLastIndex((pattern) => pattern.test(path));

it('no file imports itself through others', () => {
  expect(files.filter((path) => reachedFrom(path).has(path))).toEqual([]);
});

it('no folder of src/ imports itself through others', () => {
  const folderOf = (path) => /^src\/(?:subjects\/|front-ends\/)?[\w-]+(?=\/)/.exec(path)?.[0];
  const edges = new Map(files.map((path) => [folderOf(path), new Set()]));
  for (const path of files.filter(folderOf))
    for (const other of imports.get(path).map(folderOf))
      if (other && other !== folderOf(path)) edges.get(folderOf(path)).add(other);
  expect(edges.get('src/subjects/kriging')).toContain('src/subjects/variogram');
  expect([...edges.keys()].filter((folder) => reachedFrom(folder, edges).has(folder))).toEqual([]);
});

it('no layer imports one above it', () => {
  const upward = files.flatMap((path) =>
    imports.get(path).flatMap((other) => (layerOf(other) > layerOf(path) ? `${path} → ${other}` : [])),
  );
  expect(upward).toEqual([]);
});

it('the main entry imports no package and nothing of Node', () => {
  const reached = [...reachedFrom('src/index.ts')];
  expect(reached).toContain('bindings/arena.ts');
  expect(reached.filter((path) => !imports.has(path))).toEqual([]);
});

it("no front end knows an estimator by its name, or reads a model's state", () => {
  const names = [...ESTIMATORS, ...SIMULATION_METHODS].map(({ name }) => name).join('|');
  const knows = new RegExp(`[=!]== '(${names})'|\\.state\\b`);
  const sources = files.filter((path) => path.startsWith('src/front-ends/'));
  expect(knows.test("if (method === 'idw')")).toBe(true);
  expect(sources.filter((path) => knows.test(readFileSync(path, 'utf8')))).toEqual([]);
});
