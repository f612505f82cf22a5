// Parsers of flags' values.
import { InvalidArgumentError } from 'commander';
import { plainNumber } from '../../io/number-text.js';
import { numbersIn } from '../shared/settings.js';

export function parseNumber(text: string): number {
  const value = plainNumber(text.trim());
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Expected a number, such as 12 or 0.5.');
  return value;
}

/** "200x150" or "0.05,0.95". */
export function parseNumbers(text: string): number[] {
  const values = numbersIn(text);
  if (!values.every(Number.isFinite))
    throw new InvalidArgumentError('Expected numbers with x or a comma between them.');
  return values;
}

/** "0,100" or "-inf,inf". */
export function parseLimits(text: string): number[] {
  const limits = numbersIn(text);
  return limits.some(Number.isNaN) ? parseNumbers(text) : limits;
}

/** "a,b". A flag that is given again adds to its list. */
export function parseList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((part) => part.trim())];
}

/** For a flag that may be given again. */
export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
