// Tiles on the calling thread.
import { checkKeys, invalidOption } from '../../core/checks.js';
import type { AnyEstimator } from '../../core/method.js';
import type { Model } from '../../core/model.js';
import { areaOf } from './area.js';
import { coloringOf, paintTile, type Coloring, type TileImage } from './coloring.js';
import { checkTile, pixelsOf, TILE_SIZE, type TileAddress } from './mercator.js';
import { checkModel, converterOf, placementOf } from './placement.js';
import { Recent } from './recent.js';
import { surfaceOf, type Site, type Surface } from './surface.js';
import { checkView, VIEW_KEYS, type ViewOptions } from './view.js';

export interface TileOptions extends TileAddress, ViewOptions {
  /** Pixels along a side. Default 256. */
  size?: 256 | 512 | 1024;
}

export type Drawing = Surface & Coloring;

interface Prepared extends Pick<ViewOptions, 'mask' | 'crs'> {
  readonly site: Site;
  readonly drawings: Recent<Drawing>;
}

/** What all tiles of a model share, for the latest few masks and views. */
const prepared = /* @__PURE__ */ new WeakMap<object, Prepared[]>();
const KEPT = 8;

export async function drawingOf(model: Model, view: ViewOptions): Promise<Drawing> {
  checkView(view);
  const { show, exceedance, date, color, mask, crs } = view;
  const sites = checkModel(model);
  const converter = sites.frame.center ? undefined : await converterOf(crs);
  const known = prepared.get(model) ?? [];
  let entry = known.find((each) => each.mask === mask && each.crs === crs);
  if (!entry) {
    const placement = placementOf(sites, converter);
    const site = { model: model as AnyEstimator, placement, area: areaOf(placement, mask) };
    entry = { mask, crs, site, drawings: new Recent(KEPT) };
    prepared.set(model, [entry, ...known].slice(0, KEPT));
  }
  const key = JSON.stringify([show, exceedance, date, color]);
  const drawing = entry.drawings.get(key);
  if (drawing) return drawing;
  const surface = surfaceOf(entry.site, view);
  return entry.drawings.set(key, { ...surface, ...coloringOf(surface.appearance, exceedance) });
}

/**
 * One Web Mercator tile of a model, clear away from its samples. All tiles of a model share one color scale.
 *
 * @example
 * const { width, height, data } = await renderTile(model, { z: 7, x: 66, y: 45, show: 'uncertainty' });
 */
export async function renderTile(model: Model, options: TileOptions): Promise<TileImage> {
  const { size = TILE_SIZE } = checkKeys('renderTile', options, ['z', 'x', 'y', 'size', ...VIEW_KEYS]);
  if (![256, 512, 1024].includes(size)) throw invalidOption('size', '256, 512 or 1024', size);
  const pixels = pixelsOf(checkTile(options), size);
  const drawing = await drawingOf(model, options);
  return paintTile(drawing.shadesOf(pixels), drawing);
}
