// Round values along an axis or a color bar, and how numbers are written.
import { ticks } from 'd3-array';
import { withCommas } from '../core/errors.js';

export type Domain = readonly [number, number];

export interface Tick {
  readonly value: number;
  readonly label: string;
}

const withMinus = (text: string): string => text.replace(/-/g, '−');

function withDecimals(value: number, decimals: number, grouped: boolean): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  return `${value < 0 ? '−' : ''}${grouped ? withCommas(Number(whole)) : whole}${fraction ? `.${fraction}` : ''}`;
}

/**
 * A number for people to read. Digits before the point are never rounded away.
 *
 * @example
 * formatNumber(3.14159, 3); // '3.14'
 */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : withMinus(value > 0 ? '∞' : '-∞');
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12))
    return withMinus(Number(value.toPrecision(digits)).toExponential().replace('+', ''));
  if (size >= 10 ** (digits - 1)) return withDecimals(value, 0, size >= 1e4);
  return withMinus(String(Number(value.toPrecision(digits))));
}

export function linearTicks([low, high]: Domain, count: number): Tick[] {
  let values = ticks(low, high, count);
  for (let more = count + 1; values.length < 2 && more < count + 4; more++) values = ticks(low, high, more);
  const step = values.length > 1 ? values[1] - values[0] : high - low;
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(step * 1.01)));
  const plain = largest >= 1e-3 && largest < 1e9 && decimals <= 15;
  return values.map((value) => ({
    value,
    label: plain
      ? withDecimals(value, decimals, largest >= 1e4)
      : withMinus(value === 0 ? '0' : Number(value.toPrecision(14)).toExponential().replace('+', '')),
  }));
}

export function logTicks(domain: Domain, count: number): Tick[] {
  const [low, high] = domain.map(Math.log10);
  if (high - low < 0.9) return linearTicks(domain, Math.min(count, 4));
  const stride = Math.ceil((high - low) / count);
  const perDecade = count / (high - low);
  const multiples = perDecade >= 2.5 ? [1, 2, 5] : perDecade >= 1.8 || high - low < 2 ? [1, 3] : [1];
  const values: number[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high + 1e-9; power += stride)
    values.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  const plain = low >= -4 && high < 7;
  return values
    .filter((value) => value >= domain[0] * (1 - 1e-9) && value <= domain[1] * (1 + 1e-9))
    .map((value) => ({
      value,
      label: plain ? formatNumber(value) : withMinus(value.toExponential().replace('+', '')),
    }));
}

const HOUR = 3_600_000;
const MONTH = 730.5 * HOUR;

/** Whole years, months, days or hours, whichever fit, for milliseconds since 1970. */
export function dateTicks([low, high]: Domain, count: number): Tick[] {
  const room = (high - low) / count;
  const [months, hours] = [room / MONTH, room / HOUR];
  const inMonths = months > 0.5;
  const step = inMonths
    ? ([1, 2, 3, 6].find((each) => each >= months) ??
      12 * ([1, 2, 5].find((each) => each >= months / 12) ?? 10 * Math.ceil(months / 120)))
    : ([1 / 60, 1 / 6, 1, 3, 6, 12, 24, 48, 168].find((each) => each >= hours) ?? 336);
  const timeAt = (index: number): number => (inMonths ? Date.UTC(1970, index * step) : Math.round(index * step * HOUR));
  const length = inMonths ? (step < 12 ? 7 : 4) : step < 24 ? 16 : 10;
  const found: Tick[] = [];
  for (let index = Math.floor(low / (step * (inMonths ? MONTH : HOUR))) - 1; timeAt(index) <= high; index++) {
    const value = timeAt(index);
    if (value >= low) found.push({ value, label: new Date(value).toISOString().slice(0, length).replace('T', ' ') });
  }
  return found;
}

/** `sides` are the letters of the negative and the positive side: WE or SN. */
export function degreeTicks(domain: Domain, count: number, sides: string): Tick[] {
  return linearTicks(domain, count).map(({ value, label }) => {
    const wrapped = value - 360 * Math.round(value / 360);
    const side = Math.abs(wrapped) % 180 === 0 ? '' : sides[wrapped < 0 ? 0 : 1];
    return { value, label: `${Math.abs(wrapped).toFixed(label.split('.')[1]?.length ?? 0)}°${side}` };
  });
}

/** Least and greatest finite value, or null if there is none. With `positive`, only of those above zero. */
export function extentOf(columns: readonly ArrayLike<unknown>[], positive = false): Domain | null {
  let [low, high] = [Infinity, -Infinity];
  for (const column of columns) {
    for (let i = 0; i < column.length; i++) {
      const value = column[i] as number;
      if (!Number.isFinite(value) || (positive && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : null;
}

/** Gives a domain some width where it has none beyond round-off. */
export function widened(domain: Domain | null, log = false): Domain {
  if (!domain) return log ? [1, 10] : [0, 1];
  const [low, high] = domain;
  if (high - low > Math.max(1e-11 * Math.abs(high), 1e-290)) return domain;
  if (log) return [low / 2, high * 2];
  const room = Math.abs(high) > 1e-280 ? Math.min(Math.abs(high) / 10, Math.max(1, Math.abs(high) / 1e6)) : 1;
  return [low - room, high + room];
}

/** From a value to its place in the domain, from 0 to 1. NaN where a log scale has no place for it. */
export function fractionOf([low, high]: Domain, log = false): (value: number) => number {
  if (!log) return (value) => (value - low) / (high - low);
  const span = Math.log(high / low);
  return (value) => (value > 0 ? Math.log(value / low) / span : NaN);
}
