// The fields of each method.
import type { AnyOptionTable, SettingSpec } from '../../../core/options.js';
import { findEstimator } from '../../../subjects/estimators.js';
import { settingsOf } from '../../shared/settings.js';
import { LOG_METHODS, tableOf } from '../methods.js';
import type { OptionSpec } from './controls.js';

function fieldOf(key: string, spec: SettingSpec): OptionSpec {
  const { label, default: usual } = spec;
  if (spec.type === 'boolean') return { key, label, type: 'check', checked: usual === true };
  if (spec.type !== 'choice')
    return { key, label, type: spec.type === 'number' && !spec.unlimited ? 'number' : 'text', hint: usual?.toString() };
  return {
    key,
    label,
    choices: [['', usual?.toString() ?? 'automatic'], ...spec.choices.filter((choice) => choice !== usual)],
  };
}

/** The fields that show at once, and those that are folded away. Files are chosen with the columns. */
export function fieldsIn(
  table: AnyOptionTable,
  elsewhere: readonly string[] = [],
): [common: OptionSpec[], rare: OptionSpec[]] {
  const settings = Object.entries(settingsOf(table)).filter(
    ([key, { type }]) => type !== 'file' && !elsewhere.includes(key),
  );
  const those = (wanted: boolean): OptionSpec[] =>
    settings
      .filter(([, { common = false }]) => common === wanted)
      .map((entry) => ({ ...fieldOf(...entry), about: entry[1].text }));
  return [those(true), those(false)];
}

/** The variogram has a card of its own. */
export const fieldsOf = (name: string): ReturnType<typeof fieldsIn> =>
  fieldsIn(
    tableOf(name),
    findEstimator(name)?.help.variogramOf ? ['variogram', 'fit'] : Object.keys(LOG_METHODS[name]?.fixed ?? {}),
  );
