import { pick } from '../../core/columns.js';
import { pickPoints } from '../../core/samples.js';
import type { ObservedSites } from './observations.js';

export function pickObservations<Data extends ObservedSites>(data: Data, rows: Int32Array): Data {
  const { sites, errors } = data;
  const [values, ...covariates] = [sites.values, ...sites.covariates].map((column) => pick(column, rows));
  const picked = { ...sites, points: pickPoints(sites.points, rows), values, covariates };
  return { ...data, sites: picked, errors: errors && pick(errors, rows) };
}
