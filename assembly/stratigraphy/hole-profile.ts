// The first stage of the NPP models: one hole, smoothed by itself.
import { Doubles } from '../memory/arrays';
import { BandwidthSelector } from '../smoothing/bandwidth';
import { BoundedKernel, equivalentBandwidth, Shape } from '../smoothing/kernel';
import { Logs } from './logs';

/** A quarter of the layers' geometric mean thickness, for the Gaussian: a typical layer then keeps 95% of its height. */
function bandwidthByThickness(logs: Logs, hole: i32, shape: Shape): f64 {
  const first = logs.starts[hole],
    end = logs.starts[hole + 1];
  let sum = 0.0;
  for (let layer = first; layer < end; layer++) sum += Math.log(logs.bottoms[layer] - logs.tops[layer]);
  return (equivalentBandwidth(shape) * Math.exp(sum / (end - first))) / 4;
}

/**
 * By a rule, on the hole's interfaces, or with `step` above 0 on the centers of its conductive steps. Without a rule
 * (−1), or with under three steps, by thickness. With under three interfaces, the hole's length: their rate is level.
 */
export function chooseHoleBandwidth(logs: Logs, hole: i32, shape: Shape, rule: i32, step: f64): f64 {
  if (rule < 0) return bandwidthByThickness(logs, hole, shape);
  const first = logs.starts[hole],
    end = logs.starts[hole + 1];
  const length = logs.bottoms[end - 1] - logs.tops[first];
  const events = Doubles.uninitialized(2 * (end - first) + (step > 0 ? <i32>(length / step) : 0));
  let count = 0;
  for (let layer = first; layer < end; layer++) {
    if (step == 0) {
      if (logs.endsAtInterface(hole, layer)) events[count++] = logs.bottoms[layer];
    } else if (logs.classOf(layer)) {
      for (let k = ceil(logs.tops[layer] / step - 0.5) + 0.5; k * step < logs.bottoms[layer]; k++)
        events[count++] = k * step;
    }
  }
  const chosen = count < 3 ? NaN : new BandwidthSelector(events, changetype<Doubles>(0), count, shape).choose(rule);
  return chosen > 0 ? chosen : step > 0 ? bandwidthByThickness(logs, hole, shape) : length;
}

/**
 * The conductive proportion and the rate of interfaces at a depth. Each unbroken run of known layers is a domain of its
 * own, and outside them both are NaN. Layers are integrated exactly, so nothing depends on a step.
 */
export function smoothHoleAt(
  logs: Logs,
  hole: i32,
  kernel: BoundedKernel,
  depth: f64,
  proportion: Doubles,
  rate: Doubles,
): void {
  proportion[0] = NaN;
  rate[0] = NaN;
  for (let first = logs.starts[hole], last = first; first < logs.starts[hole + 1]; first = ++last) {
    while (logs.touchesNext(hole, last)) last++;
    kernel.start = logs.tops[first];
    kernel.end = logs.bottoms[last];
    if (!(depth >= kernel.start && depth <= kernel.end)) continue;
    let conductive = 0.0;
    let interfaces = 0.0;
    for (let layer = first; layer <= last; layer++) {
      const bottom = logs.bottoms[layer];
      if (logs.shares[layer] > 0) conductive += logs.shares[layer] * kernel.weight(depth, logs.tops[layer], bottom);
      if (logs.endsAtInterface(hole, layer)) interfaces += kernel.weight(depth, bottom, bottom);
    }
    proportion[0] = max(0.0, min(conductive, 1));
    rate[0] = max(interfaces, 0);
  }
}
