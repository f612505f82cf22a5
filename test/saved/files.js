import { readdirSync } from 'node:fs';

/** The saved models that every later version must open, as paths from this folder. */
export const savedFiles = readdirSync(new URL('.', import.meta.url), { recursive: true }).filter((path) =>
  path.endsWith('.model'),
);

/** The JSON in a saved model, read as the manual describes it. */
export function descriptionOf(bytes) {
  const file = Buffer.from(bytes);
  return JSON.parse(file.subarray(24, 24 + file.readUInt32LE(16)));
}
