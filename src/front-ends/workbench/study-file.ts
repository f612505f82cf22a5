// A study as one file: a zip of the user's own files, and of the settings as JSON.
import { strToU8, unzipSync, zipSync } from 'fflate/browser';
import { AquifoldError } from '../../core/errors.js';
import { faultIn } from './study-shape.js';
import type { Role, Study, UserFile } from './study.js';

export const STUDY_ENDING = '.study';
export const MAX_FILE_BYTES = 200_000_000;
const MAX_STUDY_BYTES = 1_000_000_000;
const INDEX = 'study.json';
/** It rises when an earlier release would misread a study. test/workbench/saved has one of each version. */
const VERSION = 1;

/** Mail programs and browsers may add to the name. */
export const isStudy = (name: string): boolean => /\.study( ?\(\d+\))?(\.zip)?$/i.test(name);

export function packStudy({ source, ...rest }: Study): Uint8Array {
  const files = source.files.map(({ name, role }) => ({ name, role }));
  const index = JSON.stringify({ version: VERSION, ...rest, source: { ...source, files } }, null, 2);
  const entries = source.files.map(({ name, bytes }) => [`files/${name}`, bytes]);
  return zipSync({ [INDEX]: strToU8(index), ...Object.fromEntries(entries) }, { level: 3 });
}

/** As an editor may have saved it: with a byte-order mark, or in UTF-16. */
function textOf(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

export function unpackStudy({ name, bytes }: UserFile): Study {
  const refuse = (reason: string): never => {
    throw new AquifoldError('invalid-file', `${name} ${reason}.`);
  };
  const orRefuse = <Result>(read: () => Result, reason: (cause: string) => string): Result => {
    try {
      return read();
    } catch (error) {
      if (error instanceof AquifoldError) throw error;
      return refuse(reason((error as Error).message));
    }
  };
  let size = 0;
  const filter = ({ originalSize }: { originalSize: number }): boolean =>
    (size += originalSize) <= MAX_STUDY_BYTES || refuse(`holds over ${MAX_STUDY_BYTES / 1e9} GB`);
  const unzipped = orRefuse(
    () => unzipSync(bytes, { filter }),
    () => 'is not a study that the workbench saved, or it is damaged',
  );
  // A study that was unpacked and zipped again may lie in a folder, with Windows' slashes and macOS's accents.
  const entries = new Map(
    Object.entries(unzipped).map(([path, content]) => [path.replaceAll('\\', '/').normalize(), content]),
  );
  const [path] = [...entries.keys()]
    .filter((each) => each.split('/').at(-1) === INDEX)
    .sort((a, b) => a.length - b.length);
  if (!path) refuse(`is not a study that the workbench saved: it has no ${INDEX}`);
  const index = orRefuse(
    () => JSON.parse(textOf(entries.get(path)!)),
    (cause) => `has a ${INDEX} that is not JSON (${cause})`,
  );
  if (index?.version > VERSION) refuse('was saved by a later version of the workbench');
  const fault = index?.version === VERSION ? faultIn(index) : 'version';
  if (fault) refuse(`is damaged: in its ${INDEX}, ${fault} is missing or of the wrong kind`);

  const { source, confirmed = false, settings = {} } = index;
  const files = source.files.map((file: { name: string; role: Role }) => ({
    ...file,
    bytes:
      entries.get(`${path.slice(0, -INDEX.length)}files/${file.name.normalize()}`) ??
      refuse(`lacks its file ${file.name}`),
  }));
  // Someone else's study must not make this page call a host of their choice, so its base map starts hidden.
  const { showsBase, ...kept } = settings;
  return { source: { reading: {}, columns: {}, ...source, files }, confirmed, settings: kept };
}
