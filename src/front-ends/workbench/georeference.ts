// Where a site lies on the map that pans and zooms.
import { latitudeOf, vOf } from '../map/mercator.js';
import { converterOf, type Converter } from '../map/placement.js';
import type { Site } from './study.js';

/** The share of the world's width that a site in coordinates of its own is drawn over. */
const LOCAL_SPAN = 1 / 2048;

export interface Georeference extends Converter {
  /** False if the longitudes and latitudes are made up, so that no base map fits them. */
  readonly isOnEarth: boolean;
}

type Placed = Pick<Site, 'bounds' | 'crs'> & { readonly samples: { readonly geographic?: boolean } };

export async function georeferenceOf({ bounds, crs, samples }: Placed): Promise<Georeference> {
  if (samples.geographic) return { forward: (place) => place, inverse: (place) => place, isOnEarth: true };
  const middle = bounds.map(([least, most]) => (least + most) / 2);
  // A system that cannot be converted, or that does not hold the site, is as good as none.
  const known = await converterOf(crs).catch(() => undefined);
  if (known && Math.abs(known.inverse(middle)[1]) < 85) return { ...known, isOnEarth: true };
  const scale = LOCAL_SPAN / (Math.max(...bounds.map(([least, most]) => most - least)) || 1);
  return {
    forward: ([longitude, latitude]) => [
      middle[0] + longitude / 360 / scale,
      middle[1] + (0.5 - vOf(latitude)) / scale,
    ],
    inverse: ([x, y]) => [360 * scale * (x - middle[0]), latitudeOf(0.5 - scale * (y - middle[1]))],
    isOnEarth: false,
  };
}
