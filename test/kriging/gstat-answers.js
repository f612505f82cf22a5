import { readFileSync } from 'node:fs';

/** See fixtures/gstat.R. */
export const answers = JSON.parse(
  readFileSync(new URL('fixtures/gstat.json', import.meta.url), 'utf8'),
  (_, value) => value ?? NaN,
);
const { x, y, z, c, values } = answers.samples;
export const samples = { x, y, values };
export const solidSamples = { x, y, z, values };
export const samplesWithCovariate = { x, y, values, covariates: { c } };
