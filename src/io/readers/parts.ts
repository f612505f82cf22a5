// One of the sheets, layers, variables or files that a file holds.
import { suggest } from '../../core/checks.js';
import { AquifoldError, describe } from '../../core/errors.js';
import type { Source } from '../source.js';

const NAMES_SHOWN = 40;

/** The one that the `sheet` option names. Else, of those that are shown, the first that suits, with a warning if there are more. */
export function choosePart<Part extends { readonly name: string }>(
  source: Source,
  noun: string,
  parts: readonly Part[],
  suits: (part: Part) => boolean = () => true,
  isShown: (part: Part) => boolean = () => true,
): Part {
  const given = source.use('sheet')?.toString();
  if (given !== undefined) {
    const names = parts.map(({ name }) => name);
    const wanted = given.trim().toLowerCase();
    const chosen = parts.find(({ name }) => name.trim().toLowerCase() === wanted) ?? parts[Number(given) - 1];
    if (chosen) return chosen;
    throw new AquifoldError(
      'invalid-option',
      `${source.name} has no ${noun} ${describe(given)}. ${suggest(given, names)}`,
    );
  }
  const shown = parts.filter(isShown);
  if (shown.length === 0) throw source.error('it is empty.');
  const chosen = shown.find(suits) ?? shown[0];
  const names =
    shown
      .slice(0, NAMES_SHOWN)
      .map(({ name }) => name)
      .join(', ') + (shown.length > NAMES_SHOWN ? ', …' : '');
  if (shown.length > 1)
    source.warn('sheet-chosen', `read the ${noun} ${describe(chosen.name)}. --sheet chooses from: ${names}.`);
  return chosen;
}
