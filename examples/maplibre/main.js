import * as maplibregl from 'maplibre-gl';
import { addMapLibreLayer } from 'aquifold/map';

// style.json is blank, so that this needs no network. Put the address of your own base map in its place.
export const map = new maplibregl.Map({ container: 'map', style: 'style.json', center: [8.3, 48.5], zoom: 5 });
// Synthetic stations: [{ lon, lat, pm25 }, …]
export const stations = await (await fetch('node_modules/aquifold/examples/data/stations.json')).json();
export const layer = addMapLibreLayer(maplibregl, map, stations, { value: 'pm25' });
