// The default loader. It compiles a module at its first use and without await, so that `require` works and no init call is needed.
import { dictionary, unpacker } from '../../build/packing.js';
import { encodeUtf8 } from '../utf8.js';

/** A part of the binary. It shares the root's memory, and calls functions of its ancestors through the root's table. */
export interface BinaryModule {
  compiled?: WebAssembly.Module;
  /** For one that has not been compiled yet. */
  readonly compile?: () => WebAssembly.Module;
  readonly parent: BinaryModule | null;
}

let unpacking: WebAssembly.Instance | undefined;

/** Undoes scripts/inline-binary.js. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const { exports } = (unpacking ??= new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(unpacker))));
  const { memory, unpack } = exports as { memory: WebAssembly.Memory; unpack: (...places: number[]) => number };
  const bytes = new Uint8Array(memory.buffer);
  const index = dictionary.length + text.length;
  const start = index + dictionary.length;
  bytes.set(dictionary);
  bytes.set(encodeUtf8(text), dictionary.length);
  return bytes.subarray(start, unpack(dictionary.length, index, start));
}

export function inline({ packedModule, parent }: { packedModule: string; parent: BinaryModule | null }): BinaryModule {
  const compile = (): WebAssembly.Module => new WebAssembly.Module(decode(packedModule));
  try {
    // A worker that was bundled without the `workerd` condition gets this loader, and may compile only as it starts.
    if ('WebSocketPair' in globalThis) return { compiled: compile(), parent };
  } catch {
    // The first call fails in the same way, where the caller can catch it.
  }
  return { compile, parent };
}
