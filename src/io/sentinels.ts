// Numbers that stand for "missing".
import { rowsWhere } from '../core/columns.js';
import { counted } from '../core/errors.js';
import type { Source } from './source.js';

const HUGE = 1e20;
/** -99, -999, -9999 and so on, with the decimals that some programs add. */
const NINES = /^-?9{2,}(\.9+|\.25)?$/;
const LEAST_INTEGERS = [-32768, -32767, -2147483648, -2147483647];
/** Codes that are less common, so that they are never dropped unasked. */
const RARE = [-777, -888, -7777, -8888, -9998, -77777, -88888, -99998, 32767, 65535, 2147483647, 4294967295];
/** More different huge numbers than this are a matter of units. */
const MAX_HUGE_CODES = 20;

function isCandidate(value: number): boolean {
  const size = Math.abs(value);
  if (size < 99) return false;
  if (size >= HUGE || LEAST_INTEGERS.includes(value) || RARE.includes(value)) return true;
  return Math.floor(size) % 100 === 99 && NINES.test(String(value)) && (value < 0 || value >= 999);
}

type Verdict = 'missing' | 'doubtful' | 'real';

/** `least` and `most` are of the values that are no candidates. */
function judge(value: number, least: number, most: number): Verdict {
  if (Math.abs(value) >= HUGE) return 'missing';
  if (value > 0) return value > 3 * Math.max(most, 0) ? 'doubtful' : 'real';
  if (RARE.includes(value)) return least > value / 3 ? 'doubtful' : 'real';
  if (least > value / 2) return 'missing';
  return value <= -999 || least > value ? 'doubtful' : 'real';
}

/**
 * Replaces likely sentinels by NaN, and warns of them and of doubtful ones. `owner` is what messages call the values.
 * With `smallCodes`, as in GSLIB files, a lone negative -1 or -9 is likely too; elsewhere it is only doubtful.
 */
export function clearSentinels(source: Source, owner: string, values: Float64Array, smallCodes = false): void {
  if (source.options.keepSentinels) return;
  const candidates = new Set<number>();
  let [least, most, negatives, huge, ordinary] = [Infinity, -Infinity, 0, 0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    if (isCandidate(value)) {
      const isNewHuge = Math.abs(value) >= HUGE && !candidates.has(value);
      if (!isNewHuge || ++huge <= MAX_HUGE_CODES) candidates.add(value);
      continue;
    }
    ordinary++;
    if (value < 0) negatives++;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const hugeUnits = huge > MAX_HUGE_CODES || Math.max(most, -least) > HUGE / 1000;
  const verdicts = new Map([...candidates].map((value) => [value, judge(value, least, most)]));
  if (hugeUnits) for (const value of candidates) if (Math.abs(value) >= HUGE) verdicts.delete(value);
  if ((least === -1 || least === -9) && negatives > 1 && negatives < ordinary) {
    const alone = values.every((value) => !(value < 0) || value === least || candidates.has(value));
    if (alone && smallCodes) verdicts.set(least, 'missing');
    else if (alone && (least === -9 || values.some((value) => value % 1 > 0))) verdicts.set(least, 'doubtful');
  }

  for (const [sentinel, verdict] of verdicts) {
    if (verdict === 'real') continue;
    const rows = rowsWhere(values.length, (row) => values[row] === sentinel);
    const found = `${owner} has ${sentinel} ${rows.length === 1 ? 'once' : counted(rows.length, 'time')}`;
    if (verdict === 'missing') {
      for (const row of rows) values[row] = NaN;
      const advice = `--missing=${sentinel} confirms this, and --keep-sentinels takes it as a number`;
      source.warn('sentinel-dropped', `${found}, which was taken to mean missing. ${advice}.`, rows);
    } else {
      const advice = `If it means missing, add --missing=${sentinel}`;
      source.warn('sentinel-kept', `${found}, which was taken as a number. ${advice}.`, rows);
    }
  }
}
