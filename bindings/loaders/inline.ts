// The default loader. It compiles at once and without await, so that `require` works and no init call is needed.
import { base64 } from '../../build/binary.js';

function decode(text: string): Uint8Array<ArrayBuffer> {
  const host = globalThis as { Buffer?: { from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer> } };
  const modern = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  const decoded = modern.fromBase64?.(text) ?? host.Buffer?.from(text, 'base64');
  if (decoded) return decoded;
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** A failure waits for the first call, where the caller can catch it. */
function compile(): WebAssembly.Module | { failure: unknown } {
  try {
    return new WebAssembly.Module(decode(base64));
  } catch (failure) {
    return { failure };
  }
}

export const compiled = compile();
