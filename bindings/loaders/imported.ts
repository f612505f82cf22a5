// The loader for workerd and edge-light, which compile imported files only. The build puts it in place of inline.ts.
// @ts-expect-error -- the host resolves this import to a WebAssembly.Module
import binary from './core.wasm';

export const compiled: WebAssembly.Module = binary;
