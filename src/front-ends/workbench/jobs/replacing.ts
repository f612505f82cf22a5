// Files that are added to a study, and what holds of its choices when one takes the place of another.
import { counted } from '../../../core/errors.js';
import type { Table } from '../../../io/index.js';
import { fileOf } from '../files.js';
import type { Source, UserFile } from '../study.js';
import { assignRoles, attempt } from './inspection.js';
import { tableOf } from './reading.js';

export interface Added {
  readonly source: Source;
  /** What the user chose and no longer has. */
  readonly notice?: string;
}

/** For each line, what tells its row from all others: its cells in these columns, and which of its equals it is. */
function rowKeys(table: Table, columns: readonly string[]): Map<number, string> {
  const texts = columns.map((column) => table.text(column));
  const seen = new Map<string, number>();
  return new Map(
    Array.from(table.lines, (line, row) => {
      const cells = JSON.stringify(texts.map((column) => column[row]));
      seen.set(cells, (seen.get(cells) ?? 0) + 1);
      return [line, cells + seen.get(cells)];
    }),
  );
}

/** Where the rows on these lines now are. One that was changed or deleted has no line. */
function linesNow(lines: readonly number[], before: Table, after: Table): number[] {
  const columns = before.columns.filter((column) => after.columns.includes(column));
  if (columns.length === 0) return [];
  const keys = rowKeys(before, columns);
  const wanted = new Set(lines.map((line) => keys.get(line)));
  return [...rowKeys(after, columns)].flatMap(([line, key]) => (wanted.has(key) ? line : []));
}

/** Choices name columns and lines, which a newer copy of a table may have dropped or moved. */
async function carriedOver(old: Source, source: Source): Promise<Added> {
  const tablesOf = (each: Source): Promise<(Table | undefined)[]> =>
    Promise.all((['samples', 'locations', 'secondary'] as const).map((role) => attempt(() => tableOf(each, role))));
  const [before, after] = [await tablesOf(old), await tablesOf(source)];
  const [had, has] = [before, after].map((tables) => new Set<unknown>(tables.flatMap((table) => table?.columns ?? [])));
  // A copy that cannot be read as yet says nothing about its columns.
  const isLost = (name: unknown): boolean => after[0] !== undefined && had.has(name) && !has.has(name);
  const columns = Object.entries(old.columns).filter(
    ([key, name]) => !isLost(key === 'geographic' ? old.columns.x : name),
  );
  const lines = old.exclude ?? [];
  const isReplaced = fileOf(old, 'samples')?.bytes !== fileOf(source, 'samples')?.bytes;
  const exclude = !isReplaced ? lines : before[0] && after[0] ? linesNow(lines, before[0], after[0]) : [];
  const gone = lines.length - exclude.length;
  return {
    source: {
      ...source,
      columns: Object.fromEntries(columns),
      secondary: isLost(old.secondary) ? undefined : old.secondary,
      ...(Object.keys(old.where ?? {}).some(isLost) && { where: undefined, date: undefined }),
      exclude: exclude.length > 0 ? exclude : undefined,
    },
    notice:
      gone > 0
        ? `The new ${fileOf(source, 'samples')!.name} has changed or dropped ${counted(gone, 'row')} that you left out. A changed row counts again.`
        : undefined,
  };
}

export async function addFiles(old: Source, added: readonly UserFile[]): Promise<Added> {
  const { files: earlier, kind } = old;
  const others = earlier.filter(({ name }) => !added.some((file) => file.name === name));
  // A lone file that was never opened may turn out to be the locations of the new one, or of no use.
  const isOpen = kind !== undefined || earlier.length > 1;
  const files = await (isOpen ? assignRoles(earlier, added) : assignRoles([], [...others, ...added]));
  if (fileOf({ files }, 'samples')?.name !== fileOf(old, 'samples')?.name)
    return { source: { files, reading: {}, columns: {} } };
  return others.length === earlier.length ? { source: { ...old, files } } : carriedOver(old, { ...old, files });
}
