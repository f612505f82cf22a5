// Co-simulation: other variables, which share a linear model of coregionalization with the field.
import { variableOfEach, type Matrix } from '../../../bindings/cokriging.js';
import { addFields, transformValues, weightedMean } from '../../../bindings/simulation.js';
import type { Warning } from '../../core/warnings.js';
import { coregionalizationFor } from '../cokriging/cokriging.js';
import { coregionalizationOf, mapMatrix, withSill, type Coregionalization } from '../cokriging/coregionalization.js';
import type { CokrigingOptions } from '../cokriging/options.js';
import { setupOf, totalSills } from '../cokriging/setup.js';
import { chooseNeighborhoods, prepareSecondaries } from '../cokriging/variables.js';
import { residualsOf, type ObservedSites } from '../variogram/observations.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import type { JointField } from './conditioning.js';

/** Columns whose products with themselves add up to the matrix: its Cholesky factor, less any that are zero. */
function loadingsOf(matrix: Matrix): number[][] {
  const columns: number[][] = [];
  let rest = matrix;
  matrix.forEach((row, pivot) => {
    if (!(rest[pivot][pivot] > 1e-12 * row[pivot])) return;
    const column = rest[pivot].map((sill) => sill / Math.sqrt(rest[pivot][pivot]));
    rest = mapMatrix(rest, (sill, a, b) => sill - column[a] * column[b]);
    columns.push(column);
  });
  return columns;
}

/** With `scores`, the secondaries become normal scores too. With `unitSills`, each variable's sills sum to 1. */
export function joinSecondaries(
  observations: ObservedSites,
  options: Pick<CokrigingOptions, 'secondary' | 'variogram' | 'fit'>,
  { scores, unitSills }: { scores: boolean; unitSills: boolean },
  warnings: Warning[],
): { joint: JointField; terms: Term<number>[]; coregionalization: Coregionalization } {
  const sites = { ...observations.sites, values: residualsOf(observations), covariates: [] };
  const secondaries = prepareSecondaries(options.secondary, sites.frame, warnings).map(({ name, sites: own }) => {
    const weights = own.values.map(() => 1);
    const values = transformValues({ values: own.values, weights }, scores ? 'normal-score' : 'none');
    return { name, sites: { ...own, values: addFields(values, -1, weightedMean(values, weights)) } };
  });
  const variables = [{ name: 'the primary', sites }, ...secondaries];
  const { secondary, variogram, fit } = options;
  let model = coregionalizationFor(variables, { secondary, variogram, fit }, warnings);
  const scaled = (sills: readonly Matrix[], wanted: number): Matrix[] => {
    const factors = totalSills({ ...model, sills }).map((total) =>
      Math.abs(total - wanted) <= 1e-12 * wanted ? 1 : total && Math.sqrt(wanted / total),
    );
    return sills.map((matrix) => mapMatrix(matrix, (sill, a, b) => sill * (factors[a] * factors[b])));
  };
  if (unitSills) model = { ...model, sills: scaled(model.sills, 1) };
  const terms = model.terms.map((term, index) => withSill(term, model.sills[index][0][0]));
  const coregionalization = coregionalizationOf(model);
  const state = {
    type: 'simple',
    sites,
    secondaryNames: [],
    secondaries: secondaries.map((variable) => variable.sites),
    variogram: coregionalization,
    means: variables.map(() => 0),
    neighborhoods: chooseNeighborhoods(variables, {}, false, mainAnisotropy(terms)),
  } as const;
  // The setup has every variable in the primary's units.
  const factors = scaled(model.sills, totalSills(model)[0]).flatMap((matrix, index) =>
    loadingsOf(matrix).map((loadings) => ({ terms: [model.terms[index]], loadings })),
  );
  return {
    terms,
    coregionalization,
    joint: {
      setup: setupOf(state, model),
      variableOfSample: variableOfEach(variables.map((variable) => variable.sites.points)),
      factors: factors.length > 0 ? factors : [{ terms, loadings: state.means }],
    },
  };
}
