// Random 3-D fields of classes that honor the logs, by truncated Gaussian simulation.
import { spectralField } from '../../../bindings/simulation.js';
import { scoreRanges, simulateColumns, type LatticeSetup } from '../../../bindings/stratigraphy-realizations.js';
import { checkNumber, checkSeed } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { readOptions, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import type { Targets } from '../../core/targets.js';
import { warning, type Warning } from '../../core/warnings.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { fieldsOf } from '../variogram/families.js';
import { layLattice } from './lattice.js';
import { holeSpacing } from './levels.js';
import { ladder } from './search.js';
import type { SimulatedSite } from './simulated-site.js';
import { correlationOf, stackAt, surfaceSetup } from './surfaces.js';

export interface LogSimulationOptions extends ProgressOptions {
  /** Default 1. */
  seed?: number;
  /** The horizontal range of the Gaussian fields, which sets the length of lenses. Default: fitted to the logs. */
  range?: number;
}

export interface LogSimulation {
  /** As given or fitted. */
  readonly range: number;
  readonly warnings: readonly Warning[];
  /** The class at each target, or NaN. `index` counts from 0, and the same index always gives the same field. */
  realization(index: number): Float64Array;
}

const BEDROCK_WAVES = 128;

export function simulationOptions(): OptionTable<LogSimulationOptions> {
  return {
    seed: {
      type: 'other',
      help: forPeople({ label: 'Seed', value: '<number>', text: 'for the random numbers', automatic: '1' }),
    },
    range: {
      type: 'number',
      ...LENGTH,
      help: forPeople({
        label: 'Range',
        value: '<length>',
        text: 'the horizontal range of the realizations, which sets the length of lenses',
        automatic: 'fitted',
      }),
    },
  };
}

/** Earlier classes cut into later ones, so those with the fewest layers come first, and the last fills the rest. */
function orderOfClasses({ layers, classCount }: SimulatedSite): number[] {
  const counts = Array.from({ length: classCount }, (_, code) => layers.classes.filter((each) => each === code).length);
  return [...counts.keys()].sort((a, b) => counts[a] - counts[b]);
}

function fitRange(lattice: LatticeSetup, spacing: number, warnings: Warning[]): number {
  const ranges = [1, Math.SQRT2].flatMap((base) => ladder(undefined, base * spacing, 1 / 4, 256));
  const scores = scoreRanges(lattice, ranges);
  const range = ranges[scores.indexOf(Math.min(...scores))];
  if (range < spacing / 2) {
    const message = `Neighboring holes hardly agree, so they cannot tell how long the lenses are. The range is taken as ${rounded(range)}: set it if you know better.`;
    warnings.push(warning('range-unresolved', message));
  }
  return range;
}

export function simulateClasses(
  site: SimulatedSite,
  targets: Targets,
  options: LogSimulationOptions = {},
): LogSimulation {
  const given = readOptions('simulate', simulationOptions(), options);
  const seed = checkSeed(given.seed);
  const { classCount, rock } = site;
  const order = orderOfClasses(site);
  const { columns, holeCount, logged, levels, step, window, nodes, z, warnings } = layLattice(site, targets);
  const lattice = {
    holes: { x: columns.x.subarray(0, holeCount), y: columns.y.subarray(0, holeCount) },
    classes: logged.map((code) => order.indexOf(code)),
    levels,
    fields: classCount - 1,
    bandwidth: site.bandwidth / step,
  };
  const spacing = holeSpacing(site.layers);
  const range = given.range ?? fitRange(lattice, spacing, warnings);
  const draw = simulateColumns(
    lattice,
    columns,
    fieldsOf([{ type: 'exponential', parameters: { sill: 1, range } }]),
    window,
  );
  const [bases, deviations] = rock ? stackAt([surfaceSetup(rock)], columns, columns.ground)[0] : [];
  options.onProgress?.(1, 1);
  return {
    range,
    warnings,
    realization(index) {
      const classes = draw(seed, checkNumber('index', index, { whole: true, min: 0, max: 1e9 }));
      // The errors of a kriged surface are alike only as far as the next hole.
      const errors = rock && correlationOf({ ...rock, scale: Math.min(rock.scale, spacing / 3) });
      const scores =
        errors && spectralField(errors, BEDROCK_WAVES, seed, index, { ...columns, z: columns.x.map(() => 0) });
      return z.map((elevation, target) => {
        const node = nodes[target];
        if (node < 0) return NaN;
        const column = Math.floor(node / window.count);
        const known = column < holeCount ? logged[column * levels + window.first + (node % window.count)] : -1;
        if (known >= 0) return known < classCount ? known : 0;
        return scores && elevation < bases[column] + deviations[column] * scores[column] ? 0 : order[classes[node]];
      });
    },
  };
}
