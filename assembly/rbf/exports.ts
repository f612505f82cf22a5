import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { estimateLocally, leaveEachOut, RbfNetwork } from './network';
import { mapPoints, unitWidths } from './widths';

/** Transforms points so that the anisotropy becomes isotropic, measuring from the first point of `origin`. */
export function mapRbfPoints(points: Points, origin: Points, anisotropy: Doubles): Points {
  return mapPoints(points, origin, Metric.from(anisotropy));
}

export function rbfWidths(centers: Points, range: f64, fromCenter: bool): Doubles {
  return unitWidths(centers, range, fromCenter);
}

/** `numbers` less `offset` are the output weights of a trained network, or the sample values of one still to be trained. */
export function createRbfNetwork(
  centers: Points,
  widths: Doubles,
  gaussian: bool,
  numbers: Doubles,
  offset: f64,
): RbfNetwork {
  const network = new RbfNetwork(centers, gaussian).setWidths(widths);
  for (let j = 0; j < centers.count; j++) network.weights[j] = numbers[j] - offset;
  return network;
}

/** Fills `weights`, and returns what was added to the diagonal. */
export function trainRbfNetwork(network: RbfNetwork, weights: Doubles): f64 {
  network.train();
  weights.copy(network.weights, network.centers.count);
  return network.ridge;
}

function shift(values: Doubles, count: i32, offset: f64): Doubles {
  for (let i = 0; i < count; i++) values[i] += offset;
  return values;
}

export function rbfOutputs(network: RbfNetwork, mapped: Points, offset: f64): Doubles {
  const outputs = Doubles.uninitialized(mapped.count);
  for (let i = 0; i < mapped.count; i++) outputs[i] = network.output(mapped, i) + offset;
  return outputs;
}

/** With `firstExcluded` ≥ 0, target i is estimated without sample firstExcluded + i. */
export function localRbfOutputs(
  network: RbfNetwork,
  mapped: Points,
  offset: f64,
  targets: Points,
  search: NeighborSearch,
  minNeighbors: i32,
  firstExcluded: i32,
  remarks: Integers,
): Doubles {
  return shift(
    estimateLocally(network, search, minNeighbors, targets, mapped, firstExcluded, remarks),
    mapped.count,
    offset,
  );
}

export function rbfLeftOut(network: RbfNetwork, centered: bool, offset: f64): Doubles {
  return shift(leaveEachOut(network, centered), network.centers.count, offset);
}
