import { neuralSimulation } from './neural.js';
import { indicatorSimulation } from './indicator.js';
import { gaussianSimulation } from './gaussian.js';
import { spectralSimulation } from './spectral.js';

/** The methods that `simulate` knows by name. */
export const SIMULATION_METHODS = {
  gaussian: gaussianSimulation,
  spectral: spectralSimulation,
  indicator: indicatorSimulation,
  neural: neuralSimulation,
};
