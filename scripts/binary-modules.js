// Which module of the binary holds the exports of each folder of assembly/, and which module each builds on.
import { readdirSync, readFileSync } from 'node:fs';

export const ROOT = 'base';

/** Modules that are not simply one folder with the default parents. `exports` are taken from other modules' folders. */
const DECLARED = {
  [ROOT]: { parents: [], folders: ['memory', 'math', 'space'] },
  // These two have no exports. The first holds what kriging shares with other methods, and the second what only they share.
  algebra: { parents: [ROOT] },
  toolbox: { parents: ['algebra'] },
  idw: { parents: [ROOT] },
  validation: { parents: [ROOT], folders: ['validation', 'sampling'] },
  // A model that was saved, or whose variogram is given, needs no fitting.
  kriging: { parents: ['algebra'], exports: ['createCovariance', 'practicalRangeOverScale'] },
  variogram: { parents: ['kriging'] },
  fitting: { parents: ['variogram'] },
  approximation: { parents: ['kriging'] },
  variants: { parents: ['kriging'], folders: ['barriers', 'distribution', 'pooling'], exports: ['samplingDensities'] },
  simulation: { parents: ['variogram', 'toolbox'], folders: ['simulation', 'indicator', 'areas'] },
  cokriging: { parents: ['variogram', 'toolbox'] },
  stratigraphy: { parents: ['smoothing'] },
  flow: { parents: ['soil'] },
};

/** The module of a folder, or of one of its exports. */
export function moduleOf(folder, label) {
  const holding = (list, entry) => Object.keys(DECLARED).find((name) => DECLARED[name][list]?.includes(entry));
  return holding('exports', label) ?? holding('folders', folder) ?? folder;
}

function usesKriging(folder) {
  return readdirSync(`assembly/${folder}`)
    .filter((name) => name.endsWith('.ts'))
    .some((name) => /from '\.\.\/(kriging|variogram)\//.test(readFileSync(`assembly/${folder}/${name}`, 'utf8')));
}

export const parentsOf = (name) => DECLARED[name]?.parents ?? [...(usesKriging(name) ? ['kriging'] : []), 'toolbox'];

/** The modules that must be linked for this one to run, from the root to itself. */
export const lineageOf = (name) => [...new Set(parentsOf(name).flatMap(lineageOf)), name];

/** What generated source calls a module. */
export const variableOf = (name) => `${name.replaceAll('-', '_')}Module`;
