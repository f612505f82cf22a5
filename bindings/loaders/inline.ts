// The default loader. It compiles a module at its first use and without await, so that `require` works and no init call is needed.
import { dictionary, TEXT_START, unpacker } from '../../build/packing.js';
import { encodeUtf8 } from '../utf8.js';

/** A part of the binary. It shares the root's memory, and calls functions of its ancestors through the root's table. */
export interface BinaryModule {
  compiled?: WebAssembly.Module;
  /** For one that has not been compiled yet. */
  readonly compile?: () => WebAssembly.Module;
  readonly parents: BinaryModule[];
}

let unpacking: WebAssembly.Instance | undefined;

/** Undoes scripts/inline-binary.js. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const { exports } = (unpacking ??= new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(unpacker))));
  const { memory, unpack } = exports as { memory: WebAssembly.Memory; unpack: (...places: number[]) => number };
  const bytes = new Uint8Array(memory.buffer);
  const end = TEXT_START + dictionary.length + text.length;
  bytes.set(encodeUtf8(dictionary + text), TEXT_START);
  return bytes.subarray(end, unpack(TEXT_START, end));
}

export function inline({ packedModule, parents }: { packedModule: string; parents: BinaryModule[] }): BinaryModule {
  const compile = (): WebAssembly.Module => new WebAssembly.Module(decode(packedModule));
  try {
    // A worker that was bundled without the `workerd` condition gets this loader, and may compile only as it starts.
    if ('WebSocketPair' in globalThis) return { compiled: compile(), parents };
  } catch {
    // The first call fails in the same way, where the caller can catch it.
  }
  return { compile, parents };
}
