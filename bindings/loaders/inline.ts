// The default loader. It compiles at once and without await, so that `require` works and no init call is needed.
import { byRank, text, unpacker } from '../../build/binary.js';

/** Undoes scripts/inline-binary.js. */
function decode(): Uint8Array<ArrayBuffer> {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(unpacker)));
  const { memory, unpack } = exports as { memory: WebAssembly.Memory; unpack: (end: number) => number };
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(byRank);
  new TextEncoder().encodeInto(text, bytes.subarray(256));
  return bytes.subarray(256, unpack(256 + text.length));
}

/** A failure waits for the first call, where the caller can catch it. */
function compile(): WebAssembly.Module | { failure: unknown } {
  try {
    return new WebAssembly.Module(decode());
  } catch (failure) {
    return { failure };
  }
}

export const compiled = compile();
