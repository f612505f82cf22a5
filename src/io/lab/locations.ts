// Results that name their wells, joined to a table that says where the wells are.
import { rowsWhere } from '../../core/columns.js';
import { coordinatePairs } from '../../core/coordinate-names.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import { attachColumns } from '../attach-columns.js';
import { namedColumn } from '../find-columns.js';
import { partsOf, type Table } from '../table.js';
import { columnsFor, distinctOf, folded, hasRole, listed, mapDistinct } from './columns.js';

export interface Joined {
  readonly table: Table;
  /** The column of names in the results, and the one in the locations. */
  readonly keys: readonly [string, string];
  /** A table of those of its rows that have a location, and a warning that lists the others. It takes any selection of `table`. */
  located(rows: Table): Table;
}

/** A spreadsheet drops the zeros in front of a station's number. */
const keyOf = (name: string): string => folded(name).replace(/^0+(?=\d+$)/, '');
const keysOf = (table: Table, column: string): string[] => mapDistinct(table.text(column), keyOf);

/** The two columns that share the most names. Those that are called wells or the like come first, and numbers last. */
function findKeys(
  results: Table,
  own: readonly string[],
  locations: Table,
  theirs: readonly string[],
): [string, string] | undefined {
  const axes = coordinatePairs(theirs).flatMap(({ x, y }) => [x, y]);
  const candidates = theirs.filter((column) => !axes.includes(column)).slice(0, 200);
  const names = candidates.map((column) => new Set(keysOf(locations, column).filter(Boolean)));
  const stages: [readonly string[], (a: string, b: string) => boolean][] = [
    [columnsFor('location', own), (a, b) => !results.isNumeric(a) || hasRole('location', b) || /id|name|code/i.test(b)],
    [own.filter((column) => !results.isNumeric(column)), () => true],
    [own, (a, b) => folded(a) === folded(b)],
  ];
  for (const [columns, mayPair] of stages) {
    let [best, most]: [[string, string] | undefined, number] = [undefined, 0];
    for (const column of columns.filter((each) => candidates.some((other) => mayPair(each, other)))) {
      const used = [...new Set(keysOf(results, column))];
      candidates.forEach((other, index) => {
        // A column with few different texts, such as an agency, cannot name the locations.
        const isNames =
          hasRole('location', other) || 2 * names[index].size > locations.text(other).filter(Boolean).length;
        const shared = isNames && mayPair(column, other) ? used.filter((name) => names[index].has(name)).length : 0;
        if (shared > most) [best, most] = [[column, other], shared];
      });
    }
    if (best) return best;
  }
  return undefined;
}

/** `columns` are those of the locations that the results get. */
function join(results: Table, locations: Table, keys: readonly [string, string], columns: readonly string[]): Joined {
  const [pair] = coordinatePairs(columns);
  const places = pair ? [locations.text(pair.x), locations.text(pair.y)] : [];
  const wanted = keysOf(results, keys[0]);
  const needed = new Set(wanted);
  const rowOf = new Map<string, number>();
  keysOf(locations, keys[1]).forEach((name, row) => {
    if (name === '' || !needed.has(name)) return;
    const first = rowOf.get(name);
    if (first === undefined || places.some((axis) => axis[first] === '')) rowOf.set(name, row);
    else if (
      places.some((axis) => axis[row] !== '' && axis[row] !== axis[first] && Number(axis[row]) !== Number(axis[first]))
    ) {
      const { name: file, lineNoun, lines } = locations;
      throw new AquifoldError(
        'invalid-data',
        `${file} puts ${describe(locations.text(keys[1])[row])} at two places, on ${lineNoun}s ${lines[first]} and ${lines[row]}. Keep one.`,
      );
    }
  });
  const table = attachColumns(results, {
    other: locations,
    columns,
    rows: wanted.map((name) => rowOf.get(name) ?? -1),
  });
  const located = (selected: Table): Table => {
    const names = selected.text(keys[0]);
    const isKnown = mapDistinct(names, (name) => rowOf.has(keyOf(name)));
    const [known, lost] = [true, false].map((side) =>
      Array.from(rowsWhere(names.length, (row) => isKnown[row] === side)),
    );
    if (lost.length === 0) return selected;
    const unknown = distinctOf(lost.map((row) => names[row]));
    const found = `${locations.name} has no location for ${listed(unknown)}`;
    if (known.length === 0)
      throw new AquifoldError('too-few-samples', `${found}, which leaves no row of ${selected.name}.`);
    const { source, pick } = partsOf(selected);
    const kept = pick(known);
    // The warning outlives the rows that it is about, so it goes in both tables.
    source.warn('unmatched-locations', `left out ${counted(lost.length, 'row')}, because ${found}.`, lost);
    partsOf(kept).source.warnings.push({ ...source.warnings.at(-1)!, rows: [] });
    return kept;
  };
  return { table, keys, located };
}

/** `on` is the column of names, or "COLUMN=COLUMN" if the two tables call it differently. */
export function joinLocations(results: Table, locations: Table, on?: string): Joined {
  const [own, theirs = own] = on?.split('=') ?? [];
  const keys: [string, string] | undefined =
    on === undefined
      ? findKeys(results, results.columns, locations, locations.columns)
      : [namedColumn(results, own), namedColumn(locations, theirs)];
  if (!keys) {
    const examples = [results, locations].map((table) => {
      const [column = table.columns[0]] = columnsFor('location', table.columns);
      return `${describe(column)} of ${table.name} has ${listed(distinctOf(table.text(column)).slice(0, 4))}`;
    });
    throw new AquifoldError(
      'invalid-data',
      `No names of locations match: ${examples.join(', and ')}. --join COLUMN=COLUMN names the two columns.`,
    );
  }
  const axes = [
    ...coordinatePairs(locations.columns).flatMap(({ x, y }) => [x, y]),
    ...(partsOf(locations).placeColumns ?? []),
  ];
  return join(
    results,
    locations,
    keys,
    locations.columns.filter((column) => axes.includes(column) || !results.columns.includes(column)),
  );
}

/**
 * A sheet may hold the results and, to one side, the list of wells. Its rows then pair each result with another well's
 * place, so the two are joined by name. Any other table stays as it is.
 */
export function joinSideBySide(table: Table): Table {
  const { columns } = table;
  const isGap = (column: string, index: number): boolean =>
    column === `column${index + 1}` && table.text(column).every((cell) => cell === '');
  const isRepeat = (column: string): boolean =>
    /_2$/.test(column) && columns.includes(column.slice(0, -2)) && hasRole('location', column.slice(0, -2));
  const cuts = table.hasHeader
    ? [...columns.keys()].filter((index) => index > 0 && (isGap(columns[index], index) || isRepeat(columns[index])))
    : [];
  const [pair] = cuts.length > 0 ? coordinatePairs(columns) : [];
  if (!pair) return table;
  const at = columns.indexOf(pair.x);
  const theirs = columns.slice(
    cuts.findLast((cut) => cut <= at) ?? 0,
    cuts.find((cut) => cut > at),
  );
  const own = columns.filter((column) => !theirs.includes(column));
  const twin = (column: string): string | undefined =>
    theirs.find((other) => other === `${column}_2` || column === `${other}_2`);
  const named = own.find((column) => twin(column) && hasRole('location', column.replace(/_2$/, '')));
  const keys: [string, string] | undefined = named ? [named, twin(named)!] : findKeys(table, own, table, theirs);
  if (!keys) return table;
  const [names, others] = keys.map((column) => keysOf(table, column));
  if (names.every((name, row) => name === others[row] || name === '')) return table;

  const { source, pick } = partsOf(table);
  source.warn('tables-joined', `it holds two tables side by side, which were joined on ${describe(keys[0])}.`);
  const joined = join(pick(Array.from(rowsWhere(names.length, (row) => names[row] !== ''))), table, keys, theirs);
  return joined.located(joined.table);
}
