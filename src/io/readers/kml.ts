// Google Earth's KML.
import { kml } from '@tmcw/togeojson';
import { counted } from '../../core/errors.js';
import { WGS84 } from '../crs.js';
import { checkLimit, MAX_KML_CHARACTERS } from '../limits.js';
import { parsing, type Source } from '../source.js';
import type { Purpose } from './content.js';
import { layerOf, type Layer } from './layers.js';
import { parseXml } from './xml.js';

/** What togeojson makes of styles. Some are numbers, which could be taken for measurements. */
const STYLE = /^(style(Url|Hash|MapHash)|(icon|label|stroke|fill)(-[\w-]+)?|visibility|open)$/;

/** ArcGIS puts the attributes in the description, as a table of names and values. */
function describedValues(description: unknown): [string, string][] {
  const html = String((description as { value?: string })?.value ?? description ?? '');
  const rows = html.matchAll(/<tr[^<>]*>\s*<t[dh][^<>]*>([^<]+)<\/t[dh]>\s*<td[^<>]*>([^<]*)<\/td>\s*<\/tr>/gi);
  const plain = (text: string): string => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
  return Array.from(rows, ([, name, value]) => [plain(name).trim(), plain(value).replace('<Null>', '')]);
}

export async function readKml(source: Source, text: string, purpose: Purpose): Promise<Layer> {
  checkLimit(source.name, text.length, MAX_KML_CHARACTERS, 'characters of KML', 'Convert it to GeoPackage.');
  const { features } = await parsing(source, 'KML', () => kml(parseXml(text)));
  // An overlay is a picture, though togeojson gives its frame as a polygon.
  const placemarks = features.filter(({ properties }) => !properties?.['@geometry-type']);
  const tidy = placemarks.map(({ geometry, properties }) => {
    const own = Object.entries(properties ?? {}).filter(([name]) => !STYLE.test(name));
    return { geometry, properties: Object.fromEntries([...describedValues(properties?.description), ...own]) };
  });
  const layer = layerOf(source, tidy, WGS84);
  // One document often holds the site's outline and its wells.
  const points = layer.shapes.filter(({ type }) => type === 'Point');
  const others = layer.shapes.length - points.length;
  if (purpose === 'mask' || points.length === 0 || others === 0) return layer;
  source.warn('shapes-skipped', `left out ${counted(others, 'shape')} other than points.`);
  return { ...layer, shapes: points };
}
