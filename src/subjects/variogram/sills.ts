// Variograms whose total sill matters: those of simulation, indicators and cokriging.
import { hasSill, mapParameters } from './families.js';
import type { FittedTerms } from './fit-template.js';
import { fitObservations, type Chooser, type FitOptions } from './fit-variogram.js';
import type { ObservedSites } from './observations.js';
import type { Term } from './types.js';
import { invalidStructure, isComplete } from './variogram.js';

/** `user` ends the sentence "It has no sill, which … needs". */
export function checkSills(terms: readonly Term[], user: string): void {
  const index = terms.findIndex((term) => !hasSill(term));
  if (index >= 0)
    throw invalidStructure(terms, index, `It has no sill, which ${user} needs. Use a structure with a long range.`);
}

export const totalSill = (terms: readonly Term<number>[]): number =>
  terms.reduce((sum, { parameters }) => sum + parameters.sill, 0);

/** With the sills multiplied by a factor. */
export const rescaled = (terms: readonly Term<number>[], factor: number): Term<number>[] =>
  terms.map((term) => mapParameters(term, (value, name) => (name === 'sill' ? value * factor : value)));

/**
 * For values whose variance is known. After a free fit, the nugget stays, the other sills are scaled to make up that
 * variance, and the ranges are fitted again, so that short lags keep their semivariances.
 */
export function fitWithSill(
  observations: ObservedSites,
  template: readonly Term[] | null,
  sill: number,
  options: Pick<FitOptions, 'fit'>,
  chooser?: () => Chooser,
): Pick<FittedTerms, 'terms' | 'warnings'> {
  const free = fitObservations(observations, template, options, chooser);
  const nugget = totalSill(free.terms.filter(({ type }) => type === 'nugget'));
  const factor = (sill - nugget) / (totalSill(free.terms) - nugget);
  if (!(factor > 0 && factor < Infinity)) return free;
  const assumed = !template && free.warnings.some(({ code }) => code === 'too-few-to-fit');
  const held = free.terms.map((term, index) =>
    mapParameters(term, (value, name) => {
      if (name === 'sill') return term.type === 'nugget' ? value : value * factor;
      return !assumed && (name === 'range' || name === 'scale') ? (template?.[index].parameters[name] ?? 'fit') : value;
    }),
  );
  return {
    terms: isComplete(held) ? held : fitObservations(observations, held, options, chooser).terms,
    warnings: free.warnings.filter(({ code }) => code !== 'no-sill'),
  };
}
