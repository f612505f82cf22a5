// resvg and the fonts. They are large, so this is a file of its own that only renderPng loads.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { gunzipSync } from 'fflate/browser';
import { fonts, resvg } from '../../build/rasterizer-assets.js';

async function unpack(base64: string): Promise<Uint8Array<ArrayBuffer>> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  // The runtime's own is faster, but tests under jsdom have none.
  if (typeof DecompressionStream === 'undefined') return gunzipSync(bytes) as Uint8Array<ArrayBuffer>;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

let builtInFonts: Promise<Uint8Array[]> | undefined;

export async function rasterize(svg: string, scale: number, moreFonts: readonly Uint8Array[]): Promise<Uint8Array> {
  builtInFonts ??= initWasm(unpack(resvg)).then(() => Promise.all(fonts.map(unpack)));
  const font = { fontBuffers: [...(await builtInFonts), ...moreFonts], defaultFontFamily: 'Inter' };
  const renderer = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: scale } });
  try {
    const image = renderer.render();
    const png = image.asPng();
    image.free();
    return png;
  } finally {
    renderer.free();
  }
}
