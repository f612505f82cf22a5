// Fields that vary together as a kriging model's errors do.
import { markNeighbors } from '../../../bindings/areas.js';
import { semivariances } from '../../../bindings/variogram.js';
import { metricOf } from '../../core/anisotropy.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { joinPoints, pickPoints } from '../../core/samples.js';
import type { Tile } from '../../core/targets.js';
import type { Predictor } from '../kriging/predict.js';
import { withCompartments } from '../simulation/compartments.js';
import { sweptField } from '../simulation/conditioning.js';
import type { Drawing } from '../simulation/method.js';
import { fieldsOf, hasSill } from '../variogram/families.js';
import type { ObservedSites } from '../variogram/observations.js';
import { extentsOf } from '../variogram/sample-variogram.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';

/** Of more samples, only the cells' neighbors take part, with some from all over to tell the drift. */
const ALL_UP_TO = 2000;
const SPREAD = 500;
const NEIGHBORS = 24;

/** A sweep needs a sill. Far short of its range, a Matérn structure rises as a power of the distance does. */
function withSill(term: Term<number>, size: number): Term<number> {
  if (hasSill(term)) return term;
  const { slope: _, exponent = 1, ...anisotropy } = term.parameters;
  const matern = (sill: number): Term<number> => ({
    type: 'matern',
    parameters: { ...anisotropy, sill, scale: 100 * size, nu: exponent / 2 },
  });
  const lag = { lengths: [size / 10], azimuths: [0], dips: [0] };
  const [wanted, found] = [term, matern(1)].map((each) => semivariances(fieldsOf([each]), lag)[0]);
  return matern(wanted / found);
}

/**
 * The error of kriging does not depend on the values, so it is the field that is simulated from samples of zero. Its
 * scatter about zero includes that of the unknown drift.
 */
export function errorFields(
  model: Predictor & ObservedSites,
  given: readonly Term<number>[],
  { points, covariates }: Pick<Tile, 'points' | 'covariates'>,
  seed: number,
): Drawing {
  const { sites, errors, mean, neighborhood } = model;
  const count = sites.values.length;
  const metric = neighborhood?.metric ?? metricOf(mainAnisotropy(given));
  const search = { count: NEIGHBORS, minimum: 1, radius: Infinity, perOctant: 0, metric };
  const near = count > ALL_UP_TO ? markNeighbors(sites.points, search, points) : null;
  const rows = rowsWhere(count, (row) => !near || near[row] === 1 || row % Math.floor(count / SPREAD) === 0);
  const zeros = new Float64Array(rows.length);
  const picked = {
    ...sites,
    points: pickPoints(sites.points, rows),
    values: zeros,
    covariates: sites.covariates.map((column) => pick(column, rows)),
  };
  const cells = { start: 0, count: points.x.length, points, covariates, offsets: null, incomplete: [] };
  const [kept, targets] = mean === null ? withCompartments(picked, cells) : [picked, cells];
  // A cell on a sample stays a place of its own, since the sample may have an error of measurement.
  const places = {
    points: joinPoints([kept.points, points]),
    placeOfTarget: Int32Array.from(points.x, (_, cell) => rows.length + cell),
  };
  const field = {
    observations: { ...model, sites: kept, errors: errors && pick(errors, rows), mean: mean === null ? null : 0 },
    intervals: { lower: zeros, upper: zeros },
    terms: given.map((term) => withSill(term, extentsOf(places.points).diagonal || 1)),
    targets,
    places,
    warnings: [],
  };
  return sweptField(field, { search: ellipseOf(metric) }, seed);
}

const ellipseOf = ([azimuth, dip, plunge, ratio, verticalRatio]: readonly number[]): object => ({
  azimuth,
  dip,
  plunge,
  ratio,
  verticalRatio,
});
