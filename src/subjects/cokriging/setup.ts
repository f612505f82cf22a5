// A cokriging model's state, and how it becomes a setup of the kriging system.
import { cokrigingVariant, moveValues, variableOfEach } from '../../../bindings/cokriging.js';
import type { KrigingSetup } from '../../../bindings/kriging.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { joinPoints, type Sites } from '../../core/samples.js';
import { joinColumns } from '../../core/columns.js';
import { fieldsOf } from '../variogram/families.js';
import { mapMatrix, withSill, type Coregionalization, type LinearModel } from './coregionalization.js';

export const TYPES = ['ordinary', 'standardized', 'simple', 'collocated'] as const;
export type CokrigingType = (typeof TYPES)[number];

export interface CokrigingState {
  readonly type: CokrigingType;
  readonly sites: Sites;
  readonly secondaryNames: readonly string[];
  readonly secondaries: readonly Sites[];
  readonly variogram: Coregionalization;
  /** These two have an entry for each variable. */
  readonly means: readonly number[];
  readonly neighborhoods: readonly Neighborhood[] | null;
}

export const totalSills = ({ sills }: LinearModel): number[] =>
  sills[0].map((_, index) => sills.reduce((sum, matrix) => sum + matrix[index][index], 0));

/** Each secondary is given the primary's mean and variance. That is standardizing; the other types do not feel it. */
export function setupOf(state: CokrigingState, model: LinearModel): KrigingSetup {
  const { type, sites, means, neighborhoods } = state;
  const variables = [sites, ...state.secondaries];
  const totals = totalSills(model);
  const factors = totals.map((total) => (total > 0 ? Math.sqrt(totals[0]) / Math.sqrt(total) : 0));
  const scaled = model.sills.map((matrix) => mapMatrix(matrix, (sill, a, b) => sill * (factors[a] * factors[b])));
  // A constant has no covariances. It stands in the system as noise.
  const noise = mapMatrix(scaled[0], (_, a, b) => (a === b && factors[a] === 0 ? totals[0] || 1 : 0));
  const padded = factors.includes(0);
  const parts = {
    fields: fieldsOf([...model.terms, ...(padded ? [{ type: 'nugget', parameters: { sill: 1 } } as const] : [])]),
    sills: [...scaled, ...(padded ? [noise] : [])],
  };
  const points = variables.map((own) => own.points);
  const numbers = variableOfEach(points);
  // minNeighbors of 1, the default, asks only for what the type needs.
  const searches = neighborhoods?.map((own, index) =>
    own.minimum > 1 || (index === 0 && type === 'ordinary') ? own : { ...own, minimum: 0 },
  );
  return {
    sites: {
      frame: sites.frame,
      points: joinPoints(points),
      values: joinColumns(
        variables.map(({ values }, index) =>
          index === 0 ? values : moveValues(values, means[index], factors[index], means[0]),
        ),
      ),
      covariates:
        type === 'ordinary'
          ? state.secondaries.map((_, index) =>
              Float64Array.from(numbers, (variable) => Number(variable === index + 1)),
            )
          : [],
    },
    transform: 'none',
    errors: null,
    mean: type === 'simple' || type === 'collocated' ? means[0] : null,
    degree: 0,
    fields: fieldsOf(model.terms.map((term, index) => withSill(term, model.sills[index][0][0]))),
    blockOffsets: null,
    neighborhood: neighborhoods && {
      ...neighborhoods[0],
      count: neighborhoods.reduce((sum, { count }) => sum + count, 0),
    },
    variant: cokrigingVariant(parts, points, searches ?? null),
  };
}
