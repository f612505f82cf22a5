// Imports run one way, and never in a circle.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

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

function reachedFrom(start) {
  const reached = new Set(imports.get(start));
  for (const path of reached) for (const next of imports.get(path) ?? []) reached.add(next);
  return reached;
}

const LAYERS = [
  /^bindings\//,
  /^src\/core\//,
  /^src\//,
  /^src\/(io|plot|parallel)\//,
  /^src\/cluster\//,
  /^src\/(cli|workbench)\//,
];
const layerOf = (path) => LAYERS.findLastIndex((pattern) => pattern.test(path));

it('no file imports itself through others', () => {
  expect(files.filter((path) => reachedFrom(path).has(path))).toEqual([]);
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

it('the workbench uses the public entries alone', () => {
  const used = files.filter((path) => path.startsWith('src/workbench/')).flatMap((path) => imports.get(path));
  expect(
    used.filter((path) => /^(src|bindings)\//.test(path) && !/^src\/(workbench\/|(\w+\/)?index\.ts$)/.test(path)),
  ).toEqual([]);
});
