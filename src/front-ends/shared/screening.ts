// Rows that look mistyped are named whatever the method.
import type { BarrierOptions } from '../../core/barriers.js';
import type { Model } from '../../core/model.js';
import type { ClassSamples, Samples, Warning } from '../../index.js';
import { hasScreened, screenSamples } from '../../subjects/automatic/screening.js';

/** The findings that a model has not reported itself. */
export function screeningFor(
  model: Pick<Model, 'warnings'>,
  samples: ClassSamples,
  options: BarrierOptions = {},
): Warning[] {
  if (Array.isArray(samples.values) || hasScreened(model)) return [];
  return screenSamples(samples as Samples, options).filter(
    ({ code }) => !model.warnings.some((known) => known.code === code),
  );
}

const FINDINGS = ['stray-places', 'incredible-value', 'near-duplicates'];

/** Those of a model's warnings, and of `screeningFor`, that point at rows to check. */
export const findingsIn = (warnings: readonly Warning[]): Warning[] =>
  warnings.filter(({ code }) => FINDINGS.includes(code));
