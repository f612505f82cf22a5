// Draws web-map.png for the manual: examples/maplibre as it is, over Natural Earth's countries, with its stations.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { feature } from 'topojson-client';
import { copyExample, linkedProject, openPage } from './support/pages.js';
import { launchChromium, root, serve } from './support/tools.js';

const project = linkedProject();
const folder = copyExample(project, 'maplibre', ['aquifold', 'maplibre-gl']);
const world = JSON.parse(readFileSync(join(root, 'test/further/node_modules/world-atlas/countries-50m.json')));
// Rings that cross 180° would be drawn across the whole map.
const data = feature(world, world.objects.countries);
data.features = data.features.filter(({ properties }) => !['Russia', 'Fiji', 'Antarctica'].includes(properties.name));
const style = {
  version: 8,
  sources: { countries: { type: 'geojson', data, attribution: 'Natural Earth' } },
  layers: [
    { id: 'sea', type: 'background', paint: { 'background-color': '#d5e3ec' } },
    { id: 'land', type: 'fill', source: 'countries', paint: { 'fill-color': '#f7f5ef' } },
    { id: 'borders', type: 'line', source: 'countries', paint: { 'line-color': '#555', 'line-width': 1 } },
  ],
};
writeFileSync(join(folder, 'style.json'), JSON.stringify(style));

const [server, browser] = await Promise.all([serve(folder), launchChromium()]);
const { page } = await openPage(browser, server.url, { viewport: { width: 1100, height: 580 } });
await page.evaluate(async () => {
  const { map, layer, stations } = await import('./main.js');
  await layer.ready;
  await map.once('idle');
  const data = { type: 'MultiPoint', coordinates: stations.map(({ lon, lat }) => [lon, lat]) };
  const paint = { 'circle-radius': 1.3, 'circle-color': 'white', 'circle-opacity': 0.7 };
  await map.addLayer({ id: 'stations', type: 'circle', source: { type: 'geojson', data }, paint }).once('idle');
});
await page.mouse.move(305, 262);
await page.waitForSelector('.aquifold-value');
await page.screenshot({ path: 'web-map.png' });
await browser.close();
server.close();
rmSync(project, { recursive: true });
