// The fields of each method.
import type { SettingSpec } from '../../../core/options.js';
import { findEstimator } from '../../../subjects/estimators.js';
import { settingsOf } from '../../shared/settings.js';
import type { OptionSpec } from './controls.js';

const SPAN: OptionSpec = { key: 'span', label: 'Span (0 to 1)', type: 'number' };
const DATUM: OptionSpec = {
  key: 'datum',
  label: 'Compare holes by',
  choices: [['', 'automatic'], 'depth', 'elevation'],
};
const BANDWIDTH: OptionSpec = { key: 'bandwidth', label: 'Vertical bandwidth', type: 'number' };
const REACH: OptionSpec = { key: 'horizontalBandwidth', label: 'Horizontal bandwidth', type: 'number' };

const LOG_FIELDS: Record<string, OptionSpec[]> = {
  kernel: [DATUM, BANDWIDTH, REACH],
  nmp: [DATUM, BANDWIDTH, REACH],
  'npp-1': [DATUM, SPAN],
  'npp-2': [DATUM, SPAN],
};

function fieldOf(key: string, spec: SettingSpec): OptionSpec {
  const { label, default: usual } = spec;
  if (spec.type === 'boolean') return { key, label, type: 'check', checked: usual === true };
  if (spec.type !== 'choice')
    return { key, label, type: spec.type === 'number' ? 'number' : 'text', hint: usual?.toString() };
  return {
    key,
    label,
    choices: [['', usual?.toString() ?? 'automatic'], ...spec.choices.filter((choice) => choice !== usual)],
  };
}

/** The fields that show at once, and those that are folded away. */
export function fieldsOf(name: string): [common: OptionSpec[], rare: OptionSpec[]] {
  const estimator = findEstimator(name);
  if (!estimator) return [LOG_FIELDS[name], []];
  // The variogram has a card of its own, and files are chosen with the columns.
  const elsewhere = estimator.help.variogramOf ? ['variogram', 'fit'] : [];
  const settings = Object.entries(settingsOf(estimator.options())).filter(
    ([key, { type }]) => type !== 'file' && !elsewhere.includes(key),
  );
  const those = (wanted: boolean): OptionSpec[] =>
    settings.filter(([, { common = false }]) => common === wanted).map((entry) => fieldOf(...entry));
  return [those(true), those(false)];
}
