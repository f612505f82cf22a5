import { checkChoice } from '../../core/checks.js';
import type { AnySimulationMethod } from './method.js';
import { neuralSimulation } from './neural.js';
import { indicatorSimulation } from './indicator.js';
import { gaussianSimulation } from './gaussian.js';
import { plurigaussianSimulation } from './plurigaussian.js';
import { spectralSimulation } from './spectral.js';

const LIST = [
  gaussianSimulation,
  spectralSimulation,
  plurigaussianSimulation,
  indicatorSimulation,
  neuralSimulation,
] as const;

/** The one list of the methods that `simulate`, the command, the workbench and the manual know. */
export const SIMULATION_METHODS = LIST as readonly unknown[] as readonly AnySimulationMethod[];

export type Methods = { [Each in (typeof LIST)[number] as Each['name']]: Each };

/** The method with this name. Without one: pluri-Gaussian simulation of text, and Gaussian simulation of numbers. */
export function chooseSimulationMethod(given: unknown, ofText: boolean): AnySimulationMethod {
  const names = SIMULATION_METHODS.map(({ name }) => name);
  return SIMULATION_METHODS[
    names.indexOf(checkChoice('method', given ?? (ofText ? 'plurigaussian' : 'gaussian'), names))
  ];
}
