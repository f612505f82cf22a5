import { permutation } from '../../../bindings/math.js';
import { checkNumber, checkSeed } from '../../core/checks.js';
import { checkLength } from '../../core/columns.js';
import { AquifoldError, counted } from '../../core/errors.js';

export interface FoldOptions {
  /** Deal the samples, or their groups, at random into this many folds. Default: one at a time, but 10 if that needs over 200 fits. */
  folds?: number;
  /** A label for each sample, such as its borehole. Samples with one label are left out together. */
  groups?: ArrayLike<string | number>;
  seed?: number;
}

export interface Folds {
  readonly count: number;
  /** For each row, its fold, or −1 if it takes no part. */
  readonly foldOfRow: Int32Array;
}

function numberGroups(groups: unknown, siteOfRow: Int32Array): Int32Array {
  const labels = checkLength('groups', groups, siteOfRow.length);
  const numbers = new Map<unknown, number>();
  return siteOfRow.map((site, row) => {
    if (site < 0) return -1;
    const label = labels[row] ?? '';
    if (label === '' || Number.isNaN(label))
      throw new AquifoldError('invalid-data', `groups[${row}] is missing. Every sample needs a group.`);
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    return numbers.get(label)!;
  });
}

/** Without groups, samples at one place go together: otherwise each would give the other away. */
export function assignFolds(siteOfRow: Int32Array, { folds, groups, seed }: FoldOptions): Folds {
  const unitOfRow = groups === undefined ? siteOfRow : numberGroups(groups, siteOfRow);
  const units = unitOfRow.reduce((most, unit) => Math.max(most, unit), -1) + 1;
  const checkedSeed = checkSeed(seed);
  if (units < 2) {
    const found = counted(units, groups === undefined ? 'distinct place' : 'group');
    throw new AquifoldError(
      'too-few-samples',
      `Cross-validation needs at least two ${groups === undefined ? 'places' : 'groups'}, but there is ${found}.`,
    );
  }
  if (folds === undefined) return { count: units, foldOfRow: unitOfRow };
  const count = checkNumber('folds', folds, { whole: true, min: 2, max: units });
  const order = permutation(units, checkedSeed);
  return { count, foldOfRow: unitOfRow.map((unit) => (unit < 0 ? -1 : order[unit] % count)) };
}

/** Where every fold needs a fit, one place or group at a time takes too long beyond this many. */
const ONE_AT_A_TIME_UP_TO = 200;

/** Undefined for one at a time. */
export function defaultFolds(siteOfRow: Int32Array, groups: FoldOptions['groups']): number | undefined {
  return assignFolds(siteOfRow, { groups }).count > ONE_AT_A_TIME_UP_TO ? 10 : undefined;
}
