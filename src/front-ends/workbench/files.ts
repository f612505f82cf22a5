// The files of a study, by their roles.
import { belongsWith } from '../shared/formats.js';
import { readOptions, type Role, type Source, type StudyFile } from './study.js';

export const plays = (role: Role, wanted: Role): boolean =>
  role === wanted || (role === 'shore' && (wanted === 'mask' || wanted === 'barriers'));

export const filesOf = ({ files }: Pick<Source, 'files'>, wanted: Role): StudyFile[] =>
  files.filter(({ role }) => plays(role, wanted));

export const fileOf = (source: Pick<Source, 'files'>, role: Role): StudyFile | undefined => filesOf(source, role)[0];

export const stemOf = (name: string): string => name.replace(/\.\w+$/, '');

/** What a reader takes beside a file's bytes. As in the command, settings about layout are for the main file only. */
export function readingOf(
  { files, reading }: Pick<Source, 'files' | 'reading'>,
  { name, role }: Pick<StudyFile, 'name'> & { role?: Role },
): { name: string; sidecars?: Record<string, Uint8Array> } {
  const { separator, header, sheet, ...shared } = reading;
  const sidecars = files.filter((other) => belongsWith(name, other.name)).map((other) => [other.name, other.bytes]);
  return {
    name,
    ...readOptions(role === 'samples' ? reading : shared),
    ...(sidecars.length > 0 && { sidecars: Object.fromEntries(sidecars) }),
  };
}

/** Which rows to keep. With time, all dates are. */
export function rowChoiceOf({
  where = {},
  date,
  exclude = [],
  columns,
}: Source): Pick<Source, 'where' | 'date' | 'exclude'> {
  return {
    where: Object.keys(where).length > 0 ? where : undefined,
    date: columns.time ? undefined : date,
    exclude: exclude.length > 0 ? exclude : undefined,
  };
}
