// What barriers close off from the rest has a mean of its own.
import { compartmentsOf } from '../../../bindings/barriers.js';
import type { Cartesian } from '../../../bindings/space.js';

interface Placed {
  readonly points: Cartesian;
  readonly covariates: readonly Float64Array[];
}

/**
 * Samples and targets with one more covariate for each compartment that holds samples, but the first. A compartment
 * that holds none gets the mean of the others.
 */
export function withCompartments<Sites extends Placed, Targets extends Placed>(
  sites: Sites,
  targets: Targets,
): [Sites, Targets] {
  const { barriers } = sites.points;
  if (!barriers || barriers.compartments < 2) return [sites, targets];
  const [own, asked] = [sites, targets].map(({ points }) => compartmentsOf({ ...points, barriers }));
  const held = [...new Set(own)];
  const marked = <Given extends Placed>(given: Given, compartments: Int32Array): Given => {
    const marks = held
      .slice(1)
      .map((mark) =>
        Float64Array.from(compartments, (each) => (held.includes(each) ? Number(each === mark) : 1 / held.length)),
      );
    return { ...given, covariates: [...given.covariates, ...marks] };
  };
  return [marked(sites, own), marked(targets, asked)];
}
