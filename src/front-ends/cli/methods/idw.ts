import { Option } from 'commander';
import { idw, type IdwOptions } from '../../../index.js';
import { neighborhoodOptions, parseNumber, type NeighborhoodFlags } from '../flags.js';
import type { CommandMethod } from './method.js';

export const idwCommand: CommandMethod<NeighborhoodFlags & { power?: number }, IdwOptions> = {
  flags: [new Option('--power <number>', 'weights are 1 ÷ distance to this power (default: 2)').argParser(parseNumber)],
  hasNeighborhood: true,
  options: (flags) => ({ ...neighborhoodOptions(flags), power: flags.power }),
  fit: idw,
  report: (_, options) => ({ check: options }),
};
