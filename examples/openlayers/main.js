import 'ol/ol.css';
import TileLayer from 'ol/layer/Tile.js';
import Map from 'ol/Map.js';
import { fromLonLat } from 'ol/proj.js';
import ImageTile from 'ol/source/ImageTile.js';
import View from 'ol/View.js';
import stations from './node_modules/aquifold/examples/data/stations.json';
import { createTileSource } from 'aquifold/map';

// The stations are synthetic: [{ lon, lat, pm25 }, …]
const tiles = createTileSource(stations, { value: 'pm25' });
const source = new ImageTile({
  async loader(z, x, y, { signal }) {
    const { data, width } = await tiles.tile({ z, x, y }, signal);
    return createImageBitmap(new ImageData(data, width));
  },
});
new Map({
  target: 'map',
  layers: [new TileLayer({ source })],
  view: new View({ center: fromLonLat([8.3, 48.5]), zoom: 6 }),
});
