// A model as an HTTP service, on the Request and Response that every runtime has.
import { checkBoolean, checkKeys, checkNumber, invalidOption } from '../../../core/checks.js';
import { AquifoldError } from '../../../core/errors.js';
import type { AnyEstimator } from '../../../core/method.js';
import type { Model } from '../../../core/model.js';
import { firstOf } from '../../../core/places.js';
import { isRecords, type GeoJsonPoints } from '../../../core/records.js';
import type { Targets } from '../../../core/targets.js';
import { MAX_ZOOM, pixelsOf, TILE_SIZE } from '../mercator.js';
import { checkModel } from '../placement.js';
import { drawingOf, type Drawing } from '../render-tile.js';
import { checkView, VIEW_KEYS, type ViewOptions, timeOf } from '../view.js';
import { checkCount, DEFAULT_LIMITS, json, only, readJson, readNumber, readPoints, Refusal } from './requests.js';
import type { RequestLimits } from './requests.js';
import { encodeTile, tileJsonOf } from './tile-files.js';

export interface HandlerOptions extends ViewOptions {
  /** What all paths start with, such as "/api/air". */
  basePath?: string;
  /** The origin whose pages may read the answers, or false for the handler's own alone. Default "*". */
  origin?: string | false;
  /** For how many seconds a cache may keep an answer before it asks again with its ETag. Default 3600. */
  maxAge?: number;
  /** Each replaces its default. */
  limits?: Partial<RequestLimits>;
  /** True adds POST /fit, which kriges small samples that are sent to it. */
  fit?: boolean;
}

type Answer = (request: Request, url: URL, numbers: number[]) => Promise<Response> | Response;

interface Route {
  readonly path: string;
  readonly pattern: RegExp;
  readonly answers: Readonly<Record<string, Answer>>;
}

const KEYS = ['basePath', 'origin', 'maxAge', 'limits', 'fit'];
const STATUSES: Readonly<Record<string, number>> = {
  'too-large': 413,
  'out-of-memory': 503,
  unsupported: 500,
  internal: 500,
};
const LEVELS = ['quantiles', 'exceedance'];

/** The date that a query asks for, or else the handler's own. */
function dateIn(query: URLSearchParams, model: Model, view: ViewOptions): ViewOptions['date'] {
  const kind = checkModel(model).frame.time;
  const text = kind ? query.get('date') : null;
  if (text === null) return view.date;
  return kind === 'numbers' ? readNumber('date', text, 'date=12') : text;
}

function estimateRoute(model: AnyEstimator, view: ViewOptions, limits: RequestLimits): Route {
  const { covariates, frame } = checkModel(model);
  const levelsIn = (query: Record<string, unknown>): object =>
    Object.fromEntries(
      LEVELS.filter((name) => name in query).map((name) => {
        const texts = String(query[name]).split(',');
        checkCount(`levels of ${name}`, texts.length, limits.levels);
        return [name, texts.map((text) => readNumber(`Each of ${name}`, text, `${name}=0.1,0.9`))];
      }),
    );
  const GET: Answer = (_, { searchParams }) => {
    const names = Object.keys(covariates);
    const known = ['x', 'y', 'z', ...(frame.time ? ['date'] : []), ...names, ...LEVELS];
    const query = only('The query', Object.fromEntries(searchParams), known);
    const columnOf = (name: string): unknown[] => [
      name,
      [covariates[name]?.length ? query[name] : readNumber(name, query[name], 'x=10.5&y=50.2')],
    ];
    const axes = ['x', 'y', 'z'].filter((axis) => axis === 'x' || axis in query);
    const targets = { ...Object.fromEntries(axes.map(columnOf)), covariates: Object.fromEntries(names.map(columnOf)) };
    const time = timeOf(model, { date: dateIn(searchParams, model, view) });
    return json(firstOf(model.predict({ ...targets, time }, levelsIn(query))));
  };
  const POST: Answer = async (request, { searchParams }) => {
    const options = levelsIn(only('The query', Object.fromEntries(searchParams), LEVELS));
    const body = await readJson(request, limits.bodyBytes);
    if (isRecords(body)) {
      const { features, coordinates } = body as GeoJsonPoints;
      for (const list of [body, features, coordinates])
        if (Array.isArray(list)) checkCount('targets', list.length, limits.targets);
    } else {
      const more = [...(frame.time ? ['time'] : []), ...(Object.keys(covariates).length > 0 ? ['covariates'] : [])];
      const { time } = readPoints('The body', body, 'targets', limits.targets, more) as Targets;
      // One place may go with a whole series of times.
      if (Array.isArray(time)) checkCount('targets', time.length, limits.targets);
    }
    return json(model.predict(body as Targets, options));
  };
  return { path: '/estimate', pattern: /^\/estimate$/, answers: { GET, POST } };
}

function tileRoutes(model: Model, view: ViewOptions, limits: RequestLimits, versionOf: () => string): Route[] {
  // Other parameters are passed over, since maps and proxies add keys and versions of their own.
  const drawingFor = ({ searchParams }: URL): Promise<Drawing> => {
    const [show, text] = ['show', 'exceedance'].map((name) => searchParams.get(name) ?? undefined);
    const exceedance = text === undefined ? undefined : readNumber('exceedance', text, 'exceedance=35');
    const date = dateIn(searchParams, model, view);
    if (show === undefined && exceedance === undefined) return drawingOf(model, { ...view, date });
    const asked = { date, mask: view.mask, crs: view.crs, show: show as ViewOptions['show'], exceedance };
    // The handler's own colors suit only what it shows by itself.
    const own = view.show ?? (view.exceedance === undefined ? undefined : 'exceedance');
    const isOwn = own ? (show ?? 'exceedance') === own : show === (view.color?.categories ? 'class' : 'estimate');
    return drawingOf(model, isOwn ? { ...asked, exceedance: exceedance ?? view.exceedance, color: view.color } : asked);
  };
  const tile: Answer = async (_, url, [z, x, y]) => {
    if (z > limits.zoom || Math.max(x, y) >= 2 ** z)
      throw new Refusal(
        404,
        'not-found',
        `There is no such tile: z is at most ${limits.zoom}, and x and y are below 2^z.`,
      );
    const drawing = await drawingFor(url);
    const bytes = await encodeTile(drawing.shadesOf(pixelsOf({ z, x, y }, TILE_SIZE)), drawing);
    return new Response(bytes, { headers: { 'content-type': 'image/png' } });
  };
  const tileJson: Answer = async (_, url) => {
    const query = new URLSearchParams(url.searchParams);
    query.set('v', versionOf());
    const address = `${url.origin}${url.pathname.replace(/\.json$/, '')}/{z}/{x}/{y}.png?${query}`;
    return json(tileJsonOf(await drawingFor(url), address, [0, limits.zoom]));
  };
  return [
    { path: '/tiles/{z}/{x}/{y}.png', pattern: /^\/tiles\/(\d+)\/(\d+)\/(\d+)\.png$/, answers: { GET: tile } },
    { path: '/tiles.json', pattern: /^\/tiles\.json$/, answers: { GET: tileJson } },
  ];
}

/** A saved model ends with its checksum. The options join it by FNV-1a. */
function fingerprint(model: Model, view: ViewOptions): string {
  const bytes = model.save();
  const { crs, ...rest } = view;
  const text = JSON.stringify([bytes.length, rest, typeof crs === 'object' ? crs.inverse([0, 0]) : crs]);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x1000193);
  return [new DataView(bytes.buffer).getUint32(bytes.length - 4), hash >>> 0]
    .map((part) => part.toString(36))
    .join('-');
}

function explain(error: unknown): Response {
  const isKnown = error instanceof Refusal || error instanceof AquifoldError;
  const { code, message } = isKnown ? error : { code: 'internal', message: 'The handler failed.' };
  const { status = STATUSES[code] ?? 422, headers = {} } = error instanceof Refusal ? error : {};
  if (status >= 500) console.error(error);
  return json({ error: { code, message } }, { status, headers });
}

/**
 * A function from a Request to a Response that serves a model's estimates at /estimate, its tiles at
 * /tiles/{z}/{x}/{y}.png, and their TileJSON at /tiles.json. It never throws: an error is a status with JSON.
 *
 * @example
 * export default { fetch: createHandler(model) };
 */
export function createHandler(model: Model, options: HandlerOptions = {}): (request: Request) => Promise<Response> {
  const {
    basePath = '',
    origin = '*',
    maxAge = 3600,
    limits: asked = {},
    fit = false,
    ...view
  } = checkKeys('createHandler', options, [...KEYS, ...VIEW_KEYS]);
  checkView(view);
  checkNumber('maxAge', maxAge, { whole: true, min: 0 });
  if (typeof basePath !== 'string' || !/^(\/|$)/.test(basePath))
    throw invalidOption('basePath', 'a path that starts with /', basePath);
  if (origin !== false && !/^[!-~]+$/.test(origin)) throw invalidOption('origin', 'an origin, "*" or false', origin);
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, limit] of Object.entries(checkKeys('limits', asked, Object.keys(limits))) as [
    keyof RequestLimits,
    number,
  ][])
    limits[name] = checkNumber(`limits.${name}`, limit ?? limits[name], {
      whole: true,
      min: 0,
      max: name === 'zoom' ? MAX_ZOOM : undefined,
    });

  let version: string | undefined;
  const versionOf = (): string => (version ??= fingerprint(model, view));
  const routes = [estimateRoute(model as AnyEstimator, view, limits), ...tileRoutes(model, view, limits, versionOf)];
  if (checkBoolean('fit', fit)) {
    const POST: Answer = async (request) =>
      (await import('./fit.js')).answerFit(await readJson(request, limits.bodyBytes), limits);
    routes.push({ path: '/fit', pattern: /^\/fit$/, answers: { POST } });
  }
  const base = basePath.replace(/\/$/, '');
  const paths = routes.map(({ path }) => base + path);
  routes.push({ path: '/', pattern: /^\/?$/, answers: { GET: () => json({ method: model.method, paths, limits }) } });

  async function route(request: Request): Promise<Response> {
    const url = new URL(request.url);
    const path = url.pathname.slice(base.length);
    const found = url.pathname.startsWith(base) && routes.find(({ pattern }) => pattern.test(path));
    if (!found) throw new Refusal(404, 'not-found', `The paths are ${paths.join(', ')}.`);
    const allow = Object.keys(found.answers).join(', ');
    if (request.method === 'OPTIONS')
      return new Response(null, {
        status: 204,
        headers: { allow, 'access-control-allow-headers': 'content-type' },
      });
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    if (!Object.hasOwn(found.answers, method))
      throw new Refusal(405, 'wrong-method', `This path takes ${allow}.`, { allow });

    // A tag is only ever compared for one address, so the model and the options are all that it needs to tell apart.
    const cached = method === 'GET' ? { etag: `W/"${versionOf()}"`, 'cache-control': `public, max-age=${maxAge}` } : {};
    if (cached.etag && request.headers.get('if-none-match')?.includes(cached.etag.slice(2)))
      return new Response(null, { status: 304, headers: cached });
    const response = await found.answers[method](request, url, found.pattern.exec(path)!.slice(1).map(Number));
    for (const [name, value] of Object.entries(cached)) response.headers.set(name, value);
    return response;
  }

  return async (request) => {
    const response = await route(request).catch(explain);
    response.headers.set('x-content-type-options', 'nosniff');
    if (origin) response.headers.set('access-control-allow-origin', origin);
    return request.method === 'HEAD' ? new Response(null, response) : response;
  };
}
