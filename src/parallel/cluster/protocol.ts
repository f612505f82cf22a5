// What submitters and workers keep in Redis. Everything is named by its content, so doing anything twice is harmless.
import { createHash } from 'node:crypto';
import { Deserializer, Serializer } from 'node:v8';
import { AquifoldError, withCommas } from '../../core/errors.js';
import { copying, type Failure } from '../executor.js';

/** The build's hash of what a worker runs: the binary, and the code around it. */
declare const WORKER_HASH: string;
export const BUILD = WORKER_HASH;

export const PREFIX = 'aquifold';
/** Each build has a queue of its own, so that no worker holds up tasks that it would have to refuse. */
export const QUEUE = `queue-${BUILD}`;
/** How long work that nobody collects stays in Redis. */
export const KEEP_SECONDS = 24 * 60 * 60;
/** Redis's limit on one value. */
const MAX_BYTES = 512 * 1024 * 1024;

export const KEYS = {
  input: (id: string): string => `${PREFIX}:input:${id}`,
  /** It is there for as long as the task is wanted. */
  task: (id: string): string => `${PREFIX}:task:${id}`,
  outcome: (id: string): string => `${PREFIX}:outcome:${id}`,
  /** The builds that have had workers, and whether one has any now. */
  builds: `${PREFIX}:builds`,
  alive: (build: string): string => `${PREFIX}:alive:${build}`,
};

/** What goes through the queue, under the task's id. */
export interface Ticket {
  readonly build: string;
  readonly input: string;
}

export type Outcome = { result: unknown } | { failure: Failure };

/** The format of `structuredClone`, which keeps every bit and cannot hold code. */
export function encode(value: unknown): Buffer {
  const writer = new Serializer();
  writer.writeHeader();
  copying(() => writer.writeValue(value));
  const bytes = writer.releaseBuffer();
  if (bytes.length <= MAX_BYTES) return bytes;
  throw new AquifoldError(
    'too-large',
    `This needs ${withCommas(bytes.length)} bytes in one piece, and Redis takes at most ${withCommas(MAX_BYTES)}. Split the work.`,
  );
}

export function decode<Value>(bytes: Buffer): Value {
  try {
    const reader = new Deserializer(bytes);
    reader.readHeader();
    return reader.readValue() as Value;
  } catch {
    throw new AquifoldError('invalid-data', 'What is in Redis is damaged, or is from a newer version of Node.');
  }
}

/** Equal data gets the same id in every run, which its encoded bytes do not promise. */
export function idOf(value: unknown): string {
  const hash = createHash('sha256').update(BUILD);
  const outline = JSON.stringify(value, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) {
      hash.update(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      return { $array: item.constructor.name, bytes: item.byteLength };
    }
    if (Object.is(item, -0)) return { $number: '-0' };
    return typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item))
      ? { $number: String(item) }
      : item;
  });
  return hash.update(outline).digest('hex').slice(0, 32);
}
