import { checkChoice } from '../../core/checks.js';
import type { AnySimulationMethod } from './method.js';
import { neuralSimulation } from './neural.js';
import { indicatorSimulation } from './indicator.js';
import { gaussianSimulation } from './gaussian.js';
import { spectralSimulation } from './spectral.js';

const LIST = [gaussianSimulation, spectralSimulation, indicatorSimulation, neuralSimulation] as const;

/** The one list of the methods that `simulate`, the command, the workbench and the manual know. */
export const SIMULATION_METHODS = LIST as readonly unknown[] as readonly AnySimulationMethod[];

export type Methods = { [Each in (typeof LIST)[number] as Each['name']]: Each };

/** The method with this name. Without one: indicator simulation of classes, and Gaussian simulation of numbers. */
export function chooseSimulationMethod(given: unknown, ofClasses: boolean): AnySimulationMethod {
  const names = SIMULATION_METHODS.map(({ name }) => name);
  return SIMULATION_METHODS[
    names.indexOf(checkChoice('method', given ?? (ofClasses ? 'indicator' : 'gaussian'), names))
  ];
}
