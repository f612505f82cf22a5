export { AquifoldError, type ErrorCode } from '../../bindings/error.js';

/** A value as a message shows it: short, and with its type plain to see. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `an array of ${(value as unknown[]).length}`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** 1234567 as 1,234,567. Intl would do this too, but takes milliseconds to start. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 sample", "1,200 samples". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

/** A number for people to read. */
export function rounded(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}
