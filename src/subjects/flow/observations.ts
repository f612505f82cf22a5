// Simulated against measured moisture.
import { measureAgreement, sampleField } from '../../../bindings/flow.js';
import { checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { checkLength, pick, readColumn, rowsWhere } from '../../core/columns.js';
import { counted } from '../../core/errors.js';
import { warning } from '../../core/warnings.js';
import type { Clock } from './clock.js';
import { AXES, checkLimit, placeOf, type Domain } from './domain.js';
import type { Agreement, BoreholeComparison, Observations } from './types.js';

const MAX_READINGS = 1_000_000;

export interface Observer {
  readonly times: ReadonlySet<number>;
  record(time: number, theta: Float64Array): void;
  compare(): BoreholeComparison;
}

function groupRows<Key>(rows: Iterable<number>, keyOf: (row: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const row of rows) (groups.get(keyOf(row)) ?? groups.set(keyOf(row), []).get(keyOf(row))!).push(row);
  return groups;
}

export function readObservations(domain: Domain, clock: Clock, given: Observations, lastTime: number): Observer {
  const { grid, warnings } = domain;
  const keys = ['time', 'theta', ...AXES] as const;
  checkKeys('observations', given, ['hole', ...keys]);
  const count = checkLength('observations.time', given.time).length;
  checkLimit('observations', count, MAX_READINGS, 'Use fewer.');
  const columns = keys.map((key) =>
    readColumn(
      `observations.${key}`,
      key === 'time' ? clock.timesOf('observations.time', given.time) : given[key],
      count,
    ),
  );
  const [time, observed, ...coordinates] = columns;
  const names = given.hole === undefined ? undefined : checkLength('observations.hole', given.hole, count);

  const usable = (row: number): boolean =>
    columns.every((column) => !Number.isNaN(column[row])) && time[row] <= lastTime;
  const rows = rowsWhere(count, usable);
  if (rows.length < count) {
    const text = `${counted(count - rows.length, 'observation')} had a missing number or came after the last output time, and had no part in the comparison.`;
    warnings.push(
      warning(
        'observations-left-out',
        text,
        rowsWhere(count, (row) => !usable(row)),
      ),
    );
  }
  const places: number[][] = [];
  for (const row of rows) {
    checkNumber(`observations.time[${row}]`, time[row], { min: 0 });
    checkNumber(`observations.theta[${row}], a fraction,`, observed[row], { min: 0, max: 1 });
    places[row] = AXES.map((key, axis) => placeOf(domain, `observations.${key}[${row}]`, coordinates[axis][row], axis));
  }
  const byTime = groupRows(rows, (row) => time[row]);
  const byBorehole = groupRows(rows, (row) => {
    const name = names ? names[row] : `${coordinates[0][row]}, ${coordinates[1][row]}`;
    if (typeof name === 'string' || typeof name === 'number') return String(name);
    throw invalidOption(`observations.hole[${row}]`, 'a name', name);
  });

  const simulated = new Float64Array(count).fill(NaN);
  const agreementOver = (among: Iterable<number>): Agreement => {
    const reached = [...among].filter((row) => !Number.isNaN(simulated[row]));
    if (reached.length === 0) return { count: 0, rmse: NaN, bias: NaN, correlation: NaN };
    return { count: reached.length, ...measureAgreement(pick(simulated, reached), pick(observed, reached)) };
  };
  return {
    times: new Set(byTime.keys()),
    record(now, theta) {
      const due = byTime.get(now)!;
      sampleField(
        grid.count,
        theta,
        due.flatMap((row) => places[row]),
      ).forEach((value, i) => (simulated[due[i]] = value));
    },
    compare: () => ({
      ...agreementOver(rows),
      holes: Array.from(byBorehole, ([hole, own]) => ({ hole, ...agreementOver(own) })),
      simulated,
    }),
  };
}
