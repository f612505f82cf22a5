// From a method's table of options to what people set, and from what they set back to options.
import type { Anisotropy } from '../../core/anisotropy.js';
import { AquifoldError } from '../../core/errors.js';
import { checkOption } from '../../core/options.js';
import type { AnyOptionTable, Setting, Settings, SettingSources, SettingSpec } from '../../core/options.js';
import { plainNumber } from '../../io/number-text.js';

/** The order in which an ellipse is typed. */
export const ELLIPSE = 'azimuth,ratio[,verticalRatio,dip,plunge]';

/** `perOctant` is `--per-octant`, and `centered: false` is `--no-centered`. */
export const flagOf = (name: string, value?: unknown): string =>
  `--${value === false ? 'no-' : ''}${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** A number, or "all", "inf" or "-inf" for no limit. What is no number is NaN. */
export function countIn(text: string): number {
  if (!/^(all|[+-]?inf(inity)?)$/i.test(text)) return plainNumber(text);
  return text.startsWith('-') ? -Infinity : Infinity;
}

/** "200x150" or "0.05,0.95". */
export const numbersIn = (text: string): number[] => text.split(/[x×,]/i).map((part) => countIn(part.trim()));

export function ellipseOf(name: string, numbers: readonly number[]): Anisotropy {
  if (numbers.length > 5)
    throw new AquifoldError('invalid-option', `${flagOf(name)} takes at most five numbers: ${ELLIPSE}.`);
  const [azimuth, ratio, verticalRatio, dip, plunge] = numbers;
  return { azimuth, ratio, verticalRatio, dip, plunge };
}

/** One for each flag of the command, and each field of the workbench. */
export function settingsOf(table: AnyOptionTable): Record<string, SettingSpec> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([name, { help, ...type }]) =>
      help.settings ? Object.entries(help.settings) : [[name, { ...type, ...help }]],
    ),
  );
}

/** What happens when it is not set. */
export const usualOf = ({ automatic, default: usual }: SettingSpec): string | undefined =>
  automatic ?? (usual === undefined || typeof usual === 'boolean' ? undefined : String(usual));

/** A field hands over text where a flag's parser has already read it. */
function fromText({ type }: SettingSpec, value: Setting | undefined): Setting | undefined {
  if (typeof value !== 'string') return value;
  if (type === 'number') return countIn(value);
  return type === 'numbers' || type === 'ellipse' ? numbersIn(value) : value;
}

/** The library's options for these settings. Settings that the table lacks are passed over. */
export function optionsOf(table: AnyOptionTable, given: Settings, sources: SettingSources): Record<string, unknown> {
  const settings = { ...given };
  for (const [name, spec] of Object.entries(settingsOf(table))) {
    settings[name] = fromText(spec, given[name]);
    // The library checks its own options, but never sees the settings that stand in for one.
    if (!(name in table) && settings[name] !== undefined && settings[name] !== true)
      checkOption(flagOf(name), spec, settings[name]);
  }
  const options = Object.entries(table).map(([name, { type, help }]) => {
    const value = help.resolve ? help.resolve(settings, sources) : help.settings ? undefined : settings[name];
    return [name, type === 'ellipse' && value ? ellipseOf(name, value as number[]) : value];
  });
  return Object.fromEntries(options.filter(([, value]) => value !== undefined));
}
