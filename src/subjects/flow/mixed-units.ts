// Values that are each possible, but together suggest that the case mixes its units.
import type { SoilArrays } from '../../../bindings/soil.js';
import { rounded } from '../../core/errors.js';
import { warning } from '../../core/warnings.js';
import { LENGTH_UNITS, TIME_UNITS, typical, type Units } from '../soil/units.js';
import type { OpenSide } from './boundaries.js';
import type { Domain } from './domain.js';

interface Parts {
  readonly soil: SoilArrays;
  readonly head: Float64Array;
  readonly sides: readonly OpenSide[];
  readonly duration: number;
}

const meanOf = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length;

/** Alpha is 0.005 to 0.2 per centimeter in most soils, so its size tells the unit that it came in. */
function oddLength({ grid }: Domain, { soil, head }: Parts, { length }: Units): string | undefined {
  const alpha = typical(soil.alpha);
  const shown = `alpha is ${rounded(alpha, 3)}`;
  if (length) {
    const perCentimeter = alpha / LENGTH_UNITS[length];
    return perCentimeter < 0.0018 || perCentimeter > 2.5 ? `${shown} per ${length}, which few soils have` : undefined;
  }
  const extent = Math.max(...grid.count.map((cells, axis) => (cells > 1 ? cells * grid.step[axis] : 0)));
  if (alpha < 0.2 && extent > 0 && extent <= 3)
    return `${shown}, as if per centimeter, but the grid spans only ${rounded(extent)}`;
  const [cell, suction] = [grid.step[2], -typical(head)];
  if (alpha > 0.4 && grid.count[2] > 1 && (alpha * cell > 50 || (cell >= 0.5 && suction >= 50)))
    return `${shown}, as if per meter, but cells are ${rounded(cell)} thick and heads near ${rounded(-suction, 3)}`;
  return undefined;
}

function oddRate({ grid }: Domain, { soil, sides, duration }: Parts, { length, time }: Units): string | undefined {
  const ks = typical(soil.ks);
  const shown = `ks is ${rounded(ks, 3)}`;
  const centimetersPerDay = length && time ? LENGTH_UNITS[length] / TIME_UNITS[time] : NaN;
  for (const { kind, values, evaporation } of sides.flatMap(({ patches }) => patches)) {
    if (kind !== 'rain') continue;
    const rain = meanOf(values);
    if (rain > 50 * ks) return `${shown}, but the mean rain is ${rounded(rain, 3)}`;
    const demand = evaporation ? meanOf(evaporation) : -rain;
    if (demand * centimetersPerDay > 2)
      return `Evaporation averages ${rounded(10 * demand * centimetersPerDay, 3)} mm a day`;
  }
  if (ks * centimetersPerDay > 1e5) return `${shown} ${length}/${time}, more than in gravel`;
  if (duration > 0 && ks * duration < 1e-3 * grid.count[2] * grid.step[2] && ks < 1e-3)
    return `${shown}, as if per second, so that hardly any water moves by time ${rounded(duration)}`;
  return undefined;
}

export function warnOfMixedUnits(domain: Domain, parts: Parts, units: Units): void {
  for (const oddity of [oddLength(domain, parts, units), oddRate(domain, parts, units)])
    if (oddity)
      domain.warnings.push(warning('mixed-units', `${oddity}. Check that the whole case has the same units.`));
}
