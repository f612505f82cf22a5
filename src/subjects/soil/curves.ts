import { soilAtHeads, soilHeads } from '../../../bindings/soil.js';
import { readColumn, type Column } from '../../core/columns.js';
import { readSoil, type Soil } from './parameters.js';

export interface SoilCurves {
  theta: Float64Array;
  conductivity: Float64Array;
  /** dθ/dh */
  capacity: Float64Array;
}

/**
 * Moisture, conductivity and capacity at pressure heads, which are negative in unsaturated soil.
 *
 * @example
 * const { theta } = soilCurves({ thetaR: 0.078, thetaS: 0.43, alpha: 0.036, n: 1.56, ks: 25 }, [-100, -15000]);
 */
export function soilCurves(soil: Soil, head: Column): SoilCurves {
  const heads = readColumn('head', head);
  const [theta, conductivity, capacity] = soilAtHeads(readSoil('soil', soil, heads.length), heads);
  return { theta, conductivity, capacity };
}

/**
 * The pressure head at each moisture: 0 from thetaS up, and −Infinity from thetaR down.
 *
 * @example
 * const [head] = soilHead({ thetaR: 0.078, thetaS: 0.43, alpha: 0.036, n: 1.56, ks: 25 }, [0.25]);
 */
export function soilHead(soil: Soil, theta: Column): Float64Array {
  const moistures = readColumn('theta', theta);
  return soilHeads(readSoil('soil', soil, moistures.length), moistures);
}
