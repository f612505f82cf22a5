// Units of length and time. They matter only where users' numbers meet dates, weather or built-in values.
import { checkChoice, checkKeys } from '../../core/checks.js';
import { warning, type Warning } from '../../core/warnings.js';

/** Where one is needed and not given, a warning says what is assumed. */
export interface Units {
  readonly length?: 'mm' | 'cm' | 'm' | 'in' | 'ft';
  readonly time?: 's' | 'min' | 'h' | 'd' | 'y';
}

/** In centimeters, and in days. */
export const LENGTH_UNITS = { mm: 0.1, cm: 1, m: 100, in: 2.54, ft: 30.48 } as const;
export const TIME_UNITS = { s: 1 / 86400, min: 1 / 1440, h: 1 / 24, d: 1, y: 365.25 } as const;
const namesOf = <Table extends object>(table: Table): (keyof Table & string)[] => Object.keys(table) as never;

/** The size of the units in centimeters and in days. Asking for one that was not given warns that it is assumed. */
export interface UnitSizes {
  length(): number;
  time(): number;
}

/** The middle value of some hundreds that are spread through the array. */
export function typical(values: Float64Array): number {
  const stride = Math.ceil(values.length / 499);
  const some = values.filter((_, i) => i % stride === 0).sort();
  return some[some.length >> 1];
}

export function checkUnits(given: Units = {}): Units {
  const { length, time } = checkKeys('units', given, ['length', 'time']);
  if (length !== undefined) checkChoice('units.length', length, namesOf(LENGTH_UNITS));
  if (time !== undefined) checkChoice('units.time', time, namesOf(TIME_UNITS));
  return given;
}

export function unitSizes(given: Units, alphas: Float64Array, warnings: Warning[]): UnitSizes {
  let { length, time } = given;
  const assume = <Unit>(unit: Unit, key: string, text: string): Unit => {
    warnings.push(warning('unit-assumed', `${text}. Say so, or otherwise, in units.${key}.`));
    return unit;
  };
  return {
    length() {
      if (length) return LENGTH_UNITS[length];
      // Nearly all soils have an alpha between 0.003 and 0.3 per centimeter.
      const alpha = typical(alphas);
      const unit = alpha > 0.3 ? 'm' : alpha > 0.003 ? 'cm' : 'mm';
      length = assume(unit, 'length', `Lengths are assumed to be in ${unit}, from the size of alpha`);
      return LENGTH_UNITS[unit];
    },
    time: () => TIME_UNITS[(time ??= assume('d', 'time', 'Times and ks are assumed to be in days'))],
  };
}
