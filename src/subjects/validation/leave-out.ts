// What is left out together when the samples have time.
import { placeNumbers } from '../../../bindings/space.js';
import { checkChoice } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import type { PreparedSamples } from '../../core/samples.js';
import { networkOf } from '../variogram/network.js';
import type { FoldOptions } from './folds.js';

export const LEFT_OUT = ['stations', 'dates', 'readings'] as const;

/** With more readings than this, a fit for each station or date takes too long. */
const ONE_AT_A_TIME_UP_TO = 2000;
const FOLDS = 10;

export interface TimeFoldOptions extends FoldOptions {
  /**
   * For samples with time, what is left out together. Stations (the default) score a map between them, dates score a
   * date that nobody sampled, and single readings score the filling of gaps.
   */
  leaveOut?: (typeof LEFT_OUT)[number];
}

/** The groups and folds that `leaveOut` stands for. Single readings need no groups. */
export function foldsInTime({ sites, siteOfRow }: PreparedSamples, scheme: TimeFoldOptions): FoldOptions {
  const { leaveOut, groups, folds } = scheme;
  if (leaveOut !== undefined && (!sites.frame.time || groups !== undefined))
    throw new AquifoldError('invalid-option', 'leaveOut is for samples with time, and does not go with groups.');
  if (!sites.frame.time || groups !== undefined) return {};
  const unit = checkChoice('leaveOut', leaveOut ?? 'stations', LEFT_OUT);
  if (unit === 'readings') return {};
  const { z } = sites.points;
  const zeros = new Float64Array(z.length);
  const units = unit === 'stations' ? networkOf(sites.points).stations : placeNumbers({ x: zeros, y: zeros, z });
  const isLong = z.length > ONE_AT_A_TIME_UP_TO && units.includes(FOLDS);
  return { groups: siteOfRow.map((site) => units[site]), folds: folds ?? (isLong ? FOLDS : undefined) };
}
