// Packs resvg and the fonts into a module, so that they load in any runtime and bundler without set-up.
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const OUTPUT = 'build/rasterizer-assets';
export const RESVG = '@resvg/resvg-wasm/index_bg.wasm';
export const FONTS = [
  '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
  '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf',
  'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
];

export function buildRasterizerAssets() {
  const changed = Math.max(...['package-lock.json', new URL(import.meta.url)].map((path) => statSync(path).mtimeMs));
  if (existsSync(`${OUTPUT}.js`) && statSync(`${OUTPUT}.js`).mtimeMs > changed) return;
  const packed = (path) => JSON.stringify(gzipSync(readFileSync(`node_modules/${path}`)).toString('base64'));
  mkdirSync('build', { recursive: true });
  writeFileSync(`${OUTPUT}.d.ts`, 'export const resvg: string;\nexport const fonts: string[];\n');
  writeFileSync(
    `${OUTPUT}.js`,
    `export const resvg = ${packed(RESVG)};\nexport const fonts = [${FONTS.map(packed)}];\n`,
  );
}

/** The rasterizer is a file of its own, which loads only when a PNG is drawn. */
export const externalRasterizer = {
  name: 'external-rasterizer',
  setup(builder) {
    builder.onResolve({ filter: /^\.\/rasterizer\.js$/ }, ({ path }) => ({ path, external: true }));
  },
};
