/* global L */
import { addLeafletLayer } from './node_modules/aquifold/dist/map.js';

// There is no base map, so that this needs no network. Add yours with L.tileLayer.
export const map = L.map('map').setView([48.5, 8.3], 6);
// Synthetic stations: [{ lon, lat, pm25 }, …]
export const stations = await (await fetch('node_modules/aquifold/examples/data/stations.json')).json();
export const layer = addLeafletLayer(L, map, stations, { value: 'pm25', color: { scheme: 'magma', reverse: true } });
