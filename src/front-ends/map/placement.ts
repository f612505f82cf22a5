// Where a model lies on the world. This is plain data, since a worker cannot be sent a projection's functions.
import { invalidOption } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { EARTH_RADIUS } from '../../core/hull.js';
import { sitesOf, type ModelSites } from '../../core/model-sites.js';
import { boxAround, latitudeOf, longitudeOf, uOf, vOf, type Box } from './mercator.js';
import { atan2, cos, hypot, sin } from './trigonometry.js';

/** Converts [longitude, latitude] to a model's [x, y] and back, as `proj4('EPSG:4326', definition)` does. */
export interface Converter {
  forward(position: number[]): number[];
  inverse(position: number[]): number[];
}

export interface Placement {
  /** The samples, in one piece across 180°. */
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** For a projected model: its coordinates at the nodes of a lattice over the box. It is not drawn beyond. */
  readonly table?: { readonly box: Box; readonly x: Float64Array; readonly y: Float64Array };
}

/** Between so many nodes a side, a projection is straight to 0.2 m for a site 100 km wide, and to 20 m for 1,000 km. */
const NODES = 97;
/** About 400 m: the least room around a projected model's samples. */
const LEAST_ROOM = 1e-5;

export function checkModel(model: unknown): ModelSites {
  const sites = sitesOf(model);
  if (sites) return sites;
  throw invalidOption('model', 'one that estimates at places, from interpolate, loadModel or a method', model);
}

export async function converterOf(crs: string | Converter | undefined): Promise<Converter | undefined> {
  if (typeof crs === 'string') return (await import('./epsg.js')).converterTo(crs);
  if (crs === undefined || (typeof crs?.forward === 'function' && typeof crs.inverse === 'function')) return crs;
  throw invalidOption('crs', 'an EPSG code, such as "EPSG:28992", or an object with forward and inverse', crs);
}

/** Of a model with time: each station once, and for longitude and latitude back from the equal-area plane. */
function stationsOf(sites: ModelSites): ModelSites {
  const { x, y } = sites.points;
  const rows = [...new Map(Array.from(x, (east, row) => [`${east} ${y[row]}`, row])).values()];
  const z = Float64Array.from(rows, (row) =>
    sites.frame.center ? -(x[row] ** 2 + y[row] ** 2) / (2 * EARTH_RADIUS) : 0,
  );
  const [east, north] = [x, y].map((axis) => z.map((up, i) => axis[rows[i]] * Math.sqrt(1 + up / (2 * EARTH_RADIUS))));
  return { ...sites, points: { x: east, y: north, z } };
}

function onSphere({ frame, points: { x, y, z } }: ModelSites): Placement {
  const [longitude, latitude] = frame.center!;
  const [sine, cosine] = [sin, cos].map((ratio) => ratio((latitude * Math.PI) / 180));
  const outward = z.map((up, i) => (up + EARTH_RADIUS) * cosine - y[i] * sine);
  const alongAxis = z.map((up, i) => (up + EARTH_RADIUS) * sine + y[i] * cosine);
  return {
    u: x.map((east, i) => uOf(longitude) + atan2(east, outward[i]) / (2 * Math.PI)),
    v: x.map((east, i) => vOf((atan2(alongAxis[i], hypot(east, outward[i])) * 180) / Math.PI)),
  };
}

function projected({ points: { x, y } }: ModelSites, converter: Converter): Placement {
  const [u, v] = [x.slice(), y.slice()];
  for (let i = 0; i < x.length; i++) {
    const [longitude, latitude] = converter.inverse([x[i], y[i]]);
    if (!(Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90))
      throw new AquifoldError('invalid-option', `With this crs, the sample at (${x[i]}, ${y[i]}) is not on the Earth.`);
    u[i] = uOf(longitude) - (i > 0 ? Math.round(uOf(longitude) - u[0]) : 0);
    v[i] = vOf(latitude);
  }
  const { left, top, right, bottom } = boxAround(u, v);
  const box = boxAround(u, v, Math.min(Math.max(right - left, bottom - top, LEAST_ROOM), 0.1));
  const table = { box, x: new Float64Array(NODES * NODES), y: new Float64Array(NODES * NODES) };
  for (let node = 0; node < NODES * NODES; node++) {
    const across = box.left + ((box.right - box.left) * (node % NODES)) / (NODES - 1);
    const down = box.top + ((box.bottom - box.top) * Math.floor(node / NODES)) / (NODES - 1);
    const position = converter.forward([longitudeOf(across - Math.floor(across)), latitudeOf(down)]);
    [table.x[node], table.y[node]] = position.map((value) => (Number.isFinite(value) ? value : NaN));
  }
  return { u, v, table };
}

export function placementOf(sites: ModelSites, converter: Converter | undefined): Placement {
  const [covariate] = Object.keys(sites.covariates);
  const obstacle = covariate ? `needs ${covariate} at each place` : `is ${sites.frame.dimensions}-D`;
  if (covariate || sites.frame.dimensions !== 2)
    throw new AquifoldError('invalid-option', `Tiles need a model of x and y alone, but this one ${obstacle}.`);
  const places = sites.frame.time ? stationsOf(sites) : sites;
  if (sites.frame.center) return onSphere(places);
  if (converter) return projected(places, converter);
  const advice = 'Give crs, such as "EPSG:28992", or fit it with geographic: true if x and y are degrees.';
  throw new AquifoldError('invalid-option', `The model is not in longitude and latitude. ${advice}`);
}

/** The model's own coordinates of places in the world. */
export function coordinatesAt({ table }: Placement, u: Float64Array, v: Float64Array): Record<'x' | 'y', Float64Array> {
  if (!table) {
    // Places in a row of pixels have one latitude.
    let latitude = NaN;
    const y = v.map((down, i) => (latitude = down === v[i - 1] ? latitude : latitudeOf(down)));
    return { x: u.map((across) => longitudeOf(across - Math.floor(across))), y };
  }
  const { left, top, right, bottom } = table.box;
  const [x, y] = [table.x, table.y].map((nodes) =>
    u.map((across, i) => {
      const column = (NODES - 1) * ((across - Math.round(across - (left + right) / 2) - left) / (right - left));
      const row = (NODES - 1) * ((v[i] - top) / (bottom - top));
      if (!(Math.min(column, row) >= 0 && Math.max(column, row) < NODES - 1)) return NaN;
      const node = NODES * Math.floor(row) + Math.floor(column);
      const upper = nodes[node] + (column % 1) * (nodes[node + 1] - nodes[node]);
      const lower = nodes[node + NODES] + (column % 1) * (nodes[node + NODES + 1] - nodes[node + NODES]);
      return upper + (row % 1) * (lower - upper);
    }),
  );
  return { x, y };
}
