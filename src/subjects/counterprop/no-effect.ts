// The options of a network that other options, or the samples, leave without effect.
import type { Schedule } from '../../../bindings/counterprop.js';
import { unusedAnisotropy } from '../../core/anisotropy.js';
import { noEffect, type Warning } from '../../core/warnings.js';
import type { NetworkOptions } from './settings.js';
import type { Variables } from './training-set.js';

type Given = NetworkOptions & { networks?: number; seed?: number; variogram?: unknown };

/** `hasIdleUnits` is a function because it may have to count the samples' places, which most fits need not. */
export function optionsWithoutEffect(
  options: Given,
  { start }: Schedule,
  { frame, covariates }: Variables,
  hasIdleUnits: () => boolean,
): Warning[] {
  const warnings = unusedAnisotropy('anisotropy', options.anisotropy, frame);
  const check = (names: (keyof Given)[], applies: () => boolean, reason: string): void => {
    const given = names.filter((name) => options[name] !== undefined);
    if (given.length > 0 && applies()) warnings.push(...given.map((name) => noEffect(name, reason)));
  };
  check(
    ['kohonenRate', 'grossbergRate', 'conscience', 'epochs', 'tolerance', 'honor'],
    () => start === 'samples',
    "units that start at the samples need no training. Set start to 'random' or 'density'",
  );
  check(['margin'], () => start === 'density', "with start 'density' all units start near the samples");
  check(
    ['margin', 'range', 'variogram', 'proportions', 'seed', ...(options.networks === 1 ? [] : ['networks' as const])],
    () => !hasIdleUnits(),
    'every unit lies at a sample, so none is idle or placed at random. Set more units than samples',
  );
  check(['covariateWeight'], () => covariates.length === 0, 'there are no covariates');
  return warnings;
}
