// What is special about building the readers of files.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const SQLITE = 'sql.js/dist/sql-wasm-browser.wasm';
/** Large modules that several entries load on demand. Each becomes one file, which they share. */
const SHARED = ['src/io/crs/epsg-table.js', 'src/io/readers/sqlite.ts', 'src/io/readers/sheetjs.ts'];
/** The packages that are inside those files. */
export const READER_PACKAGES = [SQLITE, '@e965/xlsx'];

/** Packs SQLite into a module, so that it loads in any runtime and bundler without set-up. */
export function buildReaderAssets() {
  const packed = gzipSync(readFileSync(`node_modules/${SQLITE}`)).toString('base64');
  mkdirSync('build', { recursive: true });
  writeFileSync('build/reader-assets.d.ts', 'export const sqlite: string;\n');
  writeFileSync('build/reader-assets.js', `export const sqlite = ${JSON.stringify(packed)};\n`);
}

export const buildSharedReaders = (options) =>
  build({
    ...options,
    entryPoints: SHARED,
    entryNames: '[name]',
    outdir: 'dist',
    external: ['fflate'],
    minify: true,
    legalComments: 'inline',
  });

export const sharedReaders = {
  name: 'shared-readers',
  setup(builder) {
    builder.onResolve({ filter: /^\.\/(epsg-table|sqlite|sheetjs)\.js$/ }, ({ path }) => ({ path, external: true }));
  },
};

const LEFT_OUT = `
  const refuse = (source) => {
    throw source.error('an edge function cannot read GeoPackage, Parquet, .xls or .ods. Convert it to CSV or GeoJSON first.');
  };
  export { refuse as readGeoPackage, refuse as readParquet, refuse as readOtherWorkbook };`;

/** An edge function is uploaded whole and cannot compile WebAssembly, so it goes without the largest readers. */
export const edgeReaders = {
  name: 'edge-readers',
  setup(builder) {
    builder.onLoad({ filter: /readers.(geopackage|parquet|other-workbooks)\.ts$/ }, () => ({ contents: LEFT_OUT }));
  },
};
