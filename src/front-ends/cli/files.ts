// The command's only contact with the file system.
import { once } from 'node:events';
import { createReadStream, readFileSync, rmSync, type Stats } from 'node:fs';
import {
  access,
  constants,
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  stat,
  writeFile as put,
} from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { AquifoldError } from '../../index.js';
import type { FileLike, OutputFile } from '../../io/index.js';
import { checkLimit, MAX_FILE_BYTES } from '../../io/limits.js';
import { belongsWith } from '../shared/formats.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

function fileError(verb: string, path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  return new AquifoldError('invalid-file', `Cannot ${verb} ${path}: ${REASONS[code!] ?? message}.`, { cause: error });
}

const identity = ({ dev, ino }: Stats): string => `${dev}:${ino}`;
/** The files that this run read, which it must not write over. */
const inputs = new Set<string>();

/** What messages call a file. */
export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

/** A file's bytes, or standard input's for "-". */
export async function readBytes(path: string, limit = MAX_FILE_BYTES): Promise<Uint8Array> {
  const checkSize = (size: number): void => checkLimit(nameOf(path), size, limit, 'bytes', 'Split it.');
  try {
    if (path === '-') {
      if (inputs.has(path)) throw new AquifoldError('invalid-option', 'Only one file can be standard input (-).');
      inputs.add(path);
    } else {
      const stats = await stat(path);
      checkSize(stats.size);
      if (stats.isFile()) {
        inputs.add(identity(stats));
        return await readFile(path);
      }
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileError('read', nameOf(path), error);
  }
}

/** For the value of a flag, which is parsed before anything can be awaited. */
export function readShortText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** The files that belong with this one, by their names. Each is read only if the format asks for it. */
export async function sidecarsOf(path: string): Promise<Record<string, FileLike>> {
  const folder = dirname(path);
  const belongs = (name: string): boolean => belongsWith(basename(path), name);
  const names = path === '-' ? [] : (await readdir(folder).catch(() => [])).filter(belongs);
  return Object.fromEntries(names.map((name) => [name, { arrayBuffer: () => readBytes(join(folder, name)) }]));
}

/** Fails now, rather than after long work, if the file cannot be written. Returns what is there already. */
export async function checkWritable(path: string): Promise<Stats | undefined> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new AquifoldError('invalid-file', `Cannot write ${path}: it is a folder.`);
  if (existing && inputs.has(identity(existing)))
    throw new AquifoldError('invalid-option', `${path} is an input of this command. Write to another file.`);
  await access(existing ? path : dirname(path), constants.W_OK).catch((error) => {
    throw fileError('write', path, error);
  });
  return existing;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes each file beside its place, and moves them in once all are complete. Until then the old ones stay. */
export async function writeFiles(files: readonly OutputFile[]): Promise<void> {
  const paths = files.map(({ name }) => resolve(name));
  const twice = files.find((_, index) => paths.indexOf(paths[index]) < index);
  if (twice)
    throw new AquifoldError('invalid-option', `${twice.name} would be written twice. Give each output its own name.`);
  const drafts = new Map<string, string>();
  const discard = (): void => drafts.forEach((draft) => rmSync(draft, { force: true }));
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  let current = '';
  try {
    for (const { name, chunks } of files) {
      const existing = await checkWritable((current = name));
      // A link stays a link, and a pipe or device is written to, not replaced.
      const direct = existing !== undefined && !existing.isFile();
      const place = existing && !direct ? await realpath(name) : name;
      if (!direct)
        drafts.set(place, join(dirname(place), `.${basename(place).slice(0, 60)}.${process.pid}.${drafts.size}.part`));
      const handle = await open(drafts.get(place) ?? place, 'w', existing?.mode);
      try {
        for await (const chunk of chunks) await handle.writeFile(chunk);
        if (!direct) await handle.datasync();
      } finally {
        await handle.close();
      }
    }
    for (const [place, draft] of drafts) await rename(draft, (current = place));
  } catch (error) {
    discard();
    throw fileError('write', current, error);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Writes one file whole or not at all. */
export function writeFile(name: string, content: string | Uint8Array): Promise<void> {
  return writeFiles([{ name, chunks: [typeof content === 'string' ? Buffer.from(content) : content] }]);
}

export const isFolder = (name: string): boolean => /[/\\]$/.test(name);

/** Refuses a folder that has anything in it, so that nothing is overwritten. */
export async function checkNewFolder(folder: string): Promise<void> {
  const present = await readdir(folder).catch((error) => {
    if (error.code !== 'ENOENT') throw fileError('make the folder', folder, error);
  });
  if (present?.length)
    throw new AquifoldError(
      'invalid-file',
      `${folder} is not empty. Name a new folder, so that nothing is overwritten.`,
    );
}

/** Fills a new folder with files, by their paths inside it. */
export async function writeFolder(folder: string, files: ReadonlyMap<string, Uint8Array>): Promise<void> {
  await checkNewFolder(folder);
  try {
    for (const [name, bytes] of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await put(join(folder, name), bytes);
    }
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/** Writes to standard output, no faster than its reader takes it. */
export async function print(content: string | OutputFile['chunks']): Promise<void> {
  for await (const chunk of typeof content === 'string' ? [content] : content)
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}
