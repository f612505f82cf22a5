// The default loader. It compiles at once and without await, so that `require` works and no init call is needed.
import { byRank, unpacker } from '../../build/packing.js';
import { encodeUtf8 } from '../utf8.js';

/** A part of the binary. It imports the memory, and functions of its parent and their ancestors. */
export interface BinaryModule {
  readonly compiled: WebAssembly.Module | { failure: unknown };
  readonly parent: BinaryModule | null;
}

let unpacking: WebAssembly.Instance | undefined;

/** Undoes scripts/inline-binary.js. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const { exports } = (unpacking ??= new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(unpacker))));
  const { memory, unpack } = exports as { memory: WebAssembly.Memory; unpack: (end: number) => number };
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(byRank);
  bytes.set(encodeUtf8(text), 256);
  return bytes.subarray(256, unpack(256 + text.length));
}

/** A failure waits for the first call, where the caller can catch it. */
export function compile({ packedModule, parent }: { packedModule: string; parent: BinaryModule | null }): BinaryModule {
  try {
    return { compiled: new WebAssembly.Module(decode(packedModule)), parent };
  } catch (failure) {
    return { compiled: { failure }, parent };
  }
}
