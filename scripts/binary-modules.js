// Which module of the binary holds the exports of each folder of assembly/, and which module each builds on.
import { readdirSync, readFileSync } from 'node:fs';

export const ROOT = 'base';

/** Modules that are not simply one folder with the default parent. */
const DECLARED = {
  [ROOT]: { folders: ['memory', 'math', 'space', 'idw'] },
  // It has no exports, and holds what its children share.
  algebra: { parent: ROOT, folders: ['linalg'] },
  kriging: { parent: 'algebra', folders: ['kriging', 'variogram'] },
  simulation: { parent: 'kriging', folders: ['simulation', 'indicator'] },
  validation: { parent: ROOT, folders: ['validation', 'sampling'] },
  stratigraphy: { parent: 'smoothing', folders: ['stratigraphy'] },
  flow: { parent: 'soil', folders: ['flow'] },
};

export function moduleOf(folder) {
  return Object.keys(DECLARED).find((name) => DECLARED[name].folders.includes(folder)) ?? folder;
}

function usesKriging(folder) {
  return readdirSync(`assembly/${folder}`)
    .filter((name) => name.endsWith('.ts'))
    .some((name) => /from '\.\.\/(kriging|variogram)\//.test(readFileSync(`assembly/${folder}/${name}`, 'utf8')));
}

/** The modules that must be linked for this one to run, from the root to itself. */
export function lineageOf(name) {
  if (name === ROOT) return [ROOT];
  return [...lineageOf(DECLARED[name]?.parent ?? (usesKriging(name) ? 'kriging' : 'algebra')), name];
}

/** What generated source calls a module, or the root's parent. */
export const variableOf = (name) => (name ? `${name.replaceAll('-', '_')}Module` : 'null');
