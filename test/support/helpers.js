import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { AquifoldError } from '../../src/index.js';

/** Path of other people's data and answers, which lie beside the checkout and are never committed. */
export const shared = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const hasShared = existsSync(shared('reference'));

/** A clean CSV file as an object of columns. */
export function readColumns(path) {
  const { data, meta } = Papa.parse(readFileSync(path, 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  });
  return Object.fromEntries(meta.fields.map((name) => [name, data.map((row) => row[name] ?? NaN)]));
}

/** Every element within `tolerance` of the largest expected magnitude, and NaN only where expected. */
export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expect(expected.length).toBeGreaterThan(0);
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < expected.length; i++) {
    if (Number.isNaN(expected[i]) && Number.isNaN(actual[i])) continue;
    largest = Math.max(largest, Math.abs(expected[i]));
    worst = Math.max(worst, Math.abs(actual[i] - expected[i]));
  }
  expect(worst / (largest || 1)).toBeLessThanOrEqual(tolerance);
}

/** `work` throws our own error, with this code and a message that matches. */
export function expectError(work, code, message) {
  let thrown;
  try {
    work();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(AquifoldError);
  expect(thrown.message).toMatch(message);
  expect(thrown.code).toBe(code);
}

export const warningCodes = ({ warnings }) => warnings.map(({ code }) => code);

/** For `toMatchObject`: plain data whose numbers need only be near, since a later version may round differently. */
export const nearly = (expected, tolerance = 1e-9) =>
  JSON.parse(JSON.stringify(expected), (_, item) =>
    typeof item === 'number' ? expect.closeTo(item, -Math.log10(tolerance * (Math.abs(item) + 1e-3))) : item,
  );
