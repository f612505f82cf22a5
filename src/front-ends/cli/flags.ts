// Parsers of flags' values, and the groups of flags that several commands share.
import { InvalidArgumentError, type Command } from 'commander';
import { AquifoldError, type NeighborhoodOptions } from '../../index.js';
import { plainNumber } from '../../io/number-text.js';

export function parseNumber(text: string): number {
  const value = plainNumber(text.trim());
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Expected a number, such as 12 or 0.5.');
  return value;
}

/** "200x150" or "0.05,0.95". */
export function parseNumbers(text: string): number[] {
  const values = text.split(/[x×,]/i).map((part) => plainNumber(part.trim()));
  if (!values.every(Number.isFinite))
    throw new InvalidArgumentError('Expected numbers with x or a comma between them.');
  return values;
}

/** "a,b". A flag that is given again adds to its list. */
export function parseList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((part) => part.trim())];
}

/** For a flag that may be given again. */
export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export type NeighborhoodFlags = Omit<NeighborhoodOptions, 'search'> & { search?: number[] };

/** For `neighborhoodOptions`. */
export function addNeighborhoodFlags(command: Command): Command {
  const count = (text: string): number => (/^(all|inf(inity)?)$/i.test(text) ? Infinity : parseNumber(text));
  return command
    .optionsGroup('Neighborhood (default: chosen by the number of samples):')
    .option('--neighbors <count>', 'use so many of the nearest samples, or "all"', count)
    .option('--radius <distance>', 'use only samples this near', parseNumber)
    .option('--per-octant <count>', 'at most so many from each octant (quadrant in 2-D)', parseNumber)
    .option('--min-neighbors <count>', 'with fewer, a target gets no value', parseNumber)
    .option(
      '--search <shape>',
      'the ellipse by which neighbors are chosen: azimuth,ratio[,verticalRatio,dip,plunge]',
      parseNumbers,
    );
}

export function neighborhoodOptions(flags: NeighborhoodFlags): NeighborhoodOptions {
  const { neighbors, radius, perOctant, minNeighbors } = flags;
  if (flags.search && (flags.search.length < 2 || flags.search.length > 5))
    throw new AquifoldError(
      'invalid-option',
      '--search takes an azimuth and a ratio, such as 40,0.5, and up to three more.',
    );
  const [azimuth, ratio, verticalRatio, dip, plunge] = flags.search ?? [];
  const search = flags.search && { azimuth, ratio, verticalRatio, dip, plunge };
  return { neighbors, radius, perOctant, minNeighbors, search };
}
