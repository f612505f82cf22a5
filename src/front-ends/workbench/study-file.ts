// A study as one file: a zip of the user's own files, and of the settings as JSON.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate/browser';
import { AquifoldError } from '../../core/errors.js';
import type { Role, Study, UserFile } from './study.js';

export const STUDY_ENDING = '.study';
export const MAX_FILE_BYTES = 200_000_000;
const MAX_STUDY_BYTES = 1_000_000_000;
const [INDEX, VERSION] = ['study.json', 1];

export function packStudy({ source, ...rest }: Study): Uint8Array {
  const files = source.files.map(({ name, role }) => ({ name, role }));
  const index = JSON.stringify({ version: VERSION, ...rest, source: { ...source, files } }, null, 2);
  const entries = source.files.map(({ name, bytes }) => [`files/${name}`, bytes]);
  return zipSync({ [INDEX]: strToU8(index), ...Object.fromEntries(entries) }, { level: 3 });
}

export function unpackStudy({ name, bytes }: UserFile): Study {
  const refuse = (reason: string): never => {
    throw new AquifoldError('invalid-file', `${name} ${reason}.`);
  };
  let size = 0;
  try {
    const entries = unzipSync(bytes, {
      filter: ({ originalSize }) =>
        (size += originalSize) <= MAX_STUDY_BYTES || refuse(`holds over ${MAX_STUDY_BYTES / 1e9} GB`),
    });
    const { version, source, confirmed, settings } = JSON.parse(strFromU8(entries[INDEX]));
    if (version > VERSION) refuse('was saved by a later version of the workbench');
    const files = source.files.map((file: { name: string; role: Role }) => ({
      ...file,
      bytes: entries[`files/${file.name}`] ?? refuse(`lacks its file ${file.name}`),
    }));
    const { reading = {}, columns = {} } = source;
    // Someone else's study must not make this page call a host of their choice, so its base map starts hidden.
    const { showsBase, ...kept } = settings;
    return { source: { ...source, reading, columns, files }, confirmed: confirmed === true, settings: kept };
  } catch (error) {
    if (error instanceof AquifoldError) throw error;
    return refuse('is not a study that the workbench saved, or it is damaged');
  }
}
