export type { Legend, TileImage } from './coloring.js';
export type { LayerOptions, MapLayer } from './layer/layer.js';
export { addLeafletLayer } from './layer/leaflet.js';
export { addMapLibreLayer, type MapLibreLayerOptions } from './layer/maplibre.js';
export {
  createTileSource,
  type MapData,
  type MapSummary,
  type TileSource,
  type TileSourceOptions,
} from './layer/tile-source.js';
export { renderTile, type TileOptions } from './render-tile.js';
export { createHandler, type HandlerOptions } from './server/handler.js';
export type { ViewOptions } from './view.js';
