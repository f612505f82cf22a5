import { Option } from 'commander';
import {
  AquifoldError,
  cokriging,
  formatCoregionalization,
  type CokrigingModel,
  type CokrigingOptions,
  type Samples,
} from '../../../index.js';
import type { FileFlags } from '../file-flags.js';
import { neighborhoodOptions, parseNumber, parseNumbers, type NeighborhoodFlags } from '../flags.js';
import type { SampleFile } from '../input.js';
import { printWarnings } from '../messages.js';
import { readSecondaries, SECONDARY } from '../secondary.js';
import { FIT, VARIOGRAM } from './kriging.js';
import type { CommandMethod } from './method.js';

export const TYPE = new Option('--type <name>', 'indicator kriging has only ordinary (the default) and simple').choices(
  ['ordinary', 'standardized', 'simple', 'collocated'],
);

type CokrigingFlags = FileFlags &
  NeighborhoodFlags &
  Pick<CokrigingOptions, 'type' | 'fit' | 'means' | 'intrinsic'> & {
    variogram?: string;
    secondary?: string[];
    secondaryNeighbors?: number;
  };

/** By column, or by file and column where two share a name. */
async function readVariables(flags: CokrigingFlags, file: SampleFile): Promise<Record<string, Samples>> {
  const variables = new Map<string, Samples>();
  for (const { table, points, columns } of await readSecondaries(flags, file)) {
    const { x, y, z, geographic } = points;
    for (const column of columns) {
      if (table.isNumeric(column)) {
        variables.set(variables.has(column) ? `${table.name}:${column}` : column, {
          x,
          y,
          z,
          geographic,
          values: table.numbers(column),
        });
      } else {
        const message = `Cokriging leaves out ${column}, which does not hold numbers. --method neural-kriging can use classes.`;
        printWarnings([{ code: 'secondary-not-numeric', message, rows: [] }]);
      }
    }
  }
  return Object.fromEntries(variables);
}

export const cokrigingCommand: CommandMethod<CokrigingFlags, Partial<CokrigingOptions>, CokrigingModel> = {
  flags: [
    VARIOGRAM,
    FIT,
    SECONDARY,
    TYPE,
    new Option('--secondary-neighbors <count>', 'of each secondary (default: as --neighbors)').argParser(parseNumber),
    new Option('--means <numbers>', "the value's, then each secondary's (default: the samples')").argParser(
      parseNumbers,
    ),
    new Option('--intrinsic', 'give all the variograms one shape'),
  ],
  hasNeighborhood: true,
  async options(flags, file) {
    const secondary = await readVariables(flags, file);
    const names = Object.keys(secondary);
    if (names.length === 0) return {};
    const { variogram, fit, type, means, intrinsic, secondaryNeighbors: neighbors } = flags;
    const neighborhoods =
      neighbors === undefined ? undefined : Object.fromEntries(names.map((name) => [name, { neighbors }]));
    return { ...neighborhoodOptions(flags), secondary, variogram, fit, type, means, intrinsic, neighborhoods };
  },
  fit(samples, { secondary, ...options }, onProgress) {
    if (!secondary) throw new AquifoldError('invalid-option', 'Cokriging needs --secondary FILE:COLUMN, with numbers.');
    return cokriging(samples, { ...options, secondary, onProgress });
  },
  describe: ({ variogram, secondaries, neighbors }) => [
    `Cokriging with ${secondaries.join(', ')}: ${formatCoregionalization(variogram, { digits: 8 })}`,
    ...(neighbors[0] < Infinity ? [`Neighborhood: at most the ${neighbors.join(' + ')} nearest samples`] : []),
  ],
  report: ({ variogram }, options) => ({ check: { ...options, variogram } }),
};
