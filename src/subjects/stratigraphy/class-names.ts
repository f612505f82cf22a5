// What the models of named classes share.
import { likeliestClasses } from '../../../bindings/indicator.js';
import { nameClasses, sortClasses, type ClassPrediction } from '../../core/classes.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { savedList, savedText } from '../../core/saved-state.js';
import type { TileOptions } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';

const MAX_CLASSES = 256;

export interface ClassOptions extends TileOptions {
  /** The probabilities are always given. This is accepted as the other models of classes accept it. */
  probabilities?: boolean;
}

export function namesIn<Key extends string>(
  logs: readonly (readonly { [key in Key]?: string | null }[])[],
  key: Key,
): string[] {
  return checkNames(
    key,
    sortClasses(
      key,
      logs.flat().flatMap((interval) => interval[key] || []),
    ),
  );
}

export function checkNames(key: string, names: string[]): string[] {
  if (names.length >= 2 && names.length <= MAX_CLASSES) return names;
  const found = `The intervals have ${counted(names.length, 'different name')} for their ${key}`;
  throw new AquifoldError(
    names.length < 2 ? 'too-few-samples' : 'too-large',
    `${found}. Expected from 2 to ${MAX_CLASSES}.`,
  );
}

export const savedNames = (value: unknown): string[] =>
  checkNames(
    'class',
    savedList('names', value, MAX_CLASSES).map((name) => savedText('a name', name)),
  );

/** `codes` has the class at each target, where that is not simply the likeliest. */
export function classPrediction(
  classes: readonly string[],
  probabilities: Float64Array[],
  warnings: Warning[],
  codes?: Float64Array,
): ClassPrediction {
  const [likeliest, , sureness] = likeliestClasses(probabilities);
  const known = (values: Float64Array): Float64Array =>
    values.map((value, i) => (Number.isNaN(probabilities[0][i]) ? NaN : value));
  return {
    classes,
    class: nameClasses(known(codes ?? likeliest), classes),
    sureness: known(sureness),
    probabilities,
    warnings,
  };
}
