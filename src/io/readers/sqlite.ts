// SQLite, compiled to WebAssembly. It is built into one file of its own, since sql.js installs 30 MB of other builds.
import { gunzipSync } from 'fflate/browser';
import start, { type Database } from 'sql.js/dist/sql-wasm-browser.js';
import { sqlite } from '../../../build/reader-assets.js';

let started: ReturnType<typeof start> | undefined;

export async function openDatabase(bytes: Uint8Array): Promise<Database> {
  started ??= start({ wasmBinary: gunzipSync(Uint8Array.from(atob(sqlite), (character) => character.charCodeAt(0))) });
  return new (await started).Database(bytes);
}
