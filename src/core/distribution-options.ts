// What can be asked of the distribution at a target.
import { checkNumber, checkNumbers } from './checks.js';
import { AquifoldError } from './errors.js';

export interface DistributionOptions {
  /** Probabilities, such as [0.05, 0.5, 0.95], whose quantiles are wanted. */
  quantiles?: readonly number[];
  /** Limits, for the probability of a value above each. */
  exceedance?: readonly number[];
}

/** Refuses both for classes, which have no order. */
export function checkDistributionOptions(
  options: DistributionOptions,
  ofClasses: boolean,
): Required<DistributionOptions> {
  const quantiles = checkNumbers('quantiles', options.quantiles ?? [], { above: 0, below: 1 });
  const exceedance = checkNumbers('exceedance', options.exceedance ?? []);
  checkNumber('The number of quantiles and limits', quantiles.length + exceedance.length, { max: 100 });
  if (ofClasses && quantiles.length + exceedance.length > 0)
    throw new AquifoldError(
      'invalid-option',
      'quantiles and exceedance are for numbers, but these are classes. Use probabilities.',
    );
  return { quantiles, exceedance };
}
