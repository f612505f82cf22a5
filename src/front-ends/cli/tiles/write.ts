// Draws a pyramid of tiles, and writes it. This module loads on demand.
import { counted, withCommas } from '../../../core/errors.js';
import type { Model } from '../../../core/model.js';
import { AquifoldError } from '../../../index.js';
import { utf8 } from '../../../io/results.js';
import { coloringOf } from '../../map/coloring.js';
import { checkTile, pixelsOf, TILE_SIZE, type Box, type TileAddress } from '../../map/mercator.js';
import { drawingOf } from '../../map/render-tile.js';
import { encodeTile, tileJsonOf, zoomFor } from '../../map/server/tile-files.js';
import type { ViewOptions } from '../../map/view.js';
import { isFolder, writeFiles, writeFolder } from '../files.js';
import { note } from '../messages.js';
import { withProgress } from '../progress.js';
import { encodePmtiles, type TileFile } from './pmtiles.js';

/** They are held in memory, at about 15 KB each. */
const MAX_TILES = 50_000;
/** By default the last zoom puts up to so many pixels between samples, and has at most so many tiles. */
const SPACING_PIXELS = 128;
const DEFAULT_TILES = 300;

/** The first column and row of the tiles on the box, and how many there are of each. */
function rangeOn({ left, top, right, bottom }: Box, z: number): number[] {
  const side = 1 << z;
  const [x, lastColumn] = [left, right].map((u) => Math.floor(side * u));
  const [y, lastRow] = [top, bottom].map((v) => Math.max(0, Math.min(side - 1, Math.floor(side * v))));
  return [x, y, Math.min(side, lastColumn - x + 1), lastRow - y + 1];
}

function countOn(box: Box, z: number): number {
  const [, , columns, rows] = rangeOn(box, z);
  return columns * rows;
}

function pyramidOn(box: Box, least: number, most: number): TileAddress[] {
  const zooms = Array.from({ length: most - least + 1 }, (_, i) => least + i);
  const count = zooms.reduce((sum, z) => sum + countOn(box, z), 0);
  if (count > MAX_TILES) {
    const message = `Zooms ${least} to ${most} take ${counted(count, 'tile')}; the limit is ${withCommas(MAX_TILES)}.`;
    throw new AquifoldError('too-large', `${message} Lower --zoom, or use aquifold serve.`);
  }
  return zooms.flatMap((z) => {
    const [x, y, columns, rows] = rangeOn(box, z);
    return Array.from({ length: columns * rows }, (_, i) =>
      checkTile({ z, x: x + (i % columns), y: y + Math.floor(i / columns) }),
    );
  });
}

export async function writeTiles(
  model: Model,
  view: ViewOptions,
  names: readonly string[],
  zooms: readonly number[],
  title?: string,
): Promise<void> {
  const surface = await drawingOf(model, view);
  const drawing = { ...surface, ...coloringOf(surface.appearance, view.exceedance, title) };
  const { box, spacing } = drawing.appearance;
  let most = zooms.at(-1) ?? zoomFor(spacing, SPACING_PIXELS);
  while (zooms.length === 0 && countOn(box, most) > DEFAULT_TILES) most--;
  const least = zooms.length === 2 ? zooms[0] : 0;
  const addresses = pyramidOn(box, least, most);
  const tiles: TileFile[] = [];
  await withProgress('Drawing tiles', async (onProgress) => {
    for (const address of addresses) {
      tiles.push({ ...address, bytes: await encodeTile(drawing.shadesOf(pixelsOf(address, TILE_SIZE)), drawing) });
      onProgress?.(tiles.length, addresses.length);
    }
  });
  const description = tileJsonOf(drawing, '{z}/{x}/{y}.png', [least, most]);
  for (const name of names) {
    if (isFolder(name)) {
      const files = tiles.map(({ z, x, y, bytes }) => [`${z}/${x}/${y}.png`, bytes] as const);
      await writeFolder(name, new Map([...files, ['tiles.json', utf8(JSON.stringify(description))]]));
    } else await writeFiles([{ name, chunks: encodePmtiles(tiles, description) }]);
    note(
      `Wrote ${name}\n  ${counted(tiles.length, 'tile')} of the ${drawing.appearance.show}, at zooms ${least} to ${most}.`,
    );
  }
}
