import { readdirSync } from 'node:fs';

const folder = new URL('../fixed-results/', import.meta.url);
export const caseFiles = readdirSync(folder)
  .filter((name) => name.endsWith('.js'))
  .sort()
  .map((name) => new URL(name, folder));
export const fixedCases = (await Promise.all(caseFiles.map((file) => import(file.href)))).flatMap(
  (module) => module.default,
);
