// Serves estimates and map tiles from a saved model, and fits small samples that are posted to it.
import { AquifoldError, formatVariogram, kriging, loadModel } from 'aquifold';
import saved from './model.bin';
import { LIMITS, only, readJson, readPoints, readQuery, readVariogram, Refusal } from './requests.js';
import { drawTile } from './tiles.js';

// Once for each isolate, not for each request.
const model = loadModel(saved);

/** As JSON, NaN becomes null. */
const answerOf = ({ estimate, variance, warnings }) => ({
  estimate: [...estimate],
  variance: variance && [...variance],
  warnings,
});

function estimateOne({ url }) {
  const { estimate, variance, warnings } = model.predict(readQuery(url.searchParams));
  return Response.json({ estimate: estimate[0], variance: variance?.[0], warnings });
}

async function estimateMany({ request }) {
  return Response.json(answerOf(model.predict(readPoints('The body', await readJson(request), 'targets'))));
}

async function fit({ request }) {
  const body = only('The body', await readJson(request), ['samples', 'variogram', 'targets']);
  const samples = readPoints('samples', body.samples, 'samples', ['values', 'geographic']);
  const targets = body.targets === undefined ? undefined : readPoints('targets', body.targets, 'targets');
  const fitted = kriging(samples, { variogram: readVariogram(body.variogram) });
  const answer = targets && answerOf(fitted.predict(targets));
  const warnings = [...fitted.warnings, ...(answer?.warnings ?? [])];
  return Response.json({ variogram: formatVariogram(fitted.variogram), ...answer, warnings });
}

function tile({ numbers, env }) {
  const [zoom, column, row] = numbers;
  if (zoom > LIMITS.zoom || Math.max(column, row) >= 2 ** zoom)
    throw new Refusal(
      404,
      'not-found',
      `There is no such tile: z is at most ${LIMITS.zoom}, and x and y are below 2^z.`,
    );
  const headers = { 'content-type': 'image/png', 'cache-control': 'public, max-age=3600' };
  return new Response(drawTile(model, numbers, [Number(env.LOW), Number(env.HIGH)]), { headers });
}

const PATHS = ['/estimate', '/fit', '/tiles/{z}/{x}/{y}.png'];
const ROUTES = [
  [/^\/$/, { GET: () => Response.json({ method: model.method, paths: PATHS, limits: LIMITS }) }],
  [/^\/estimate$/, { GET: estimateOne, POST: estimateMany }],
  [/^\/fit$/, { POST: fit }],
  [/^\/tiles\/(\d+)\/(\d+)\/(\d+)\.png$/, { GET: tile }],
];

async function route(request, env) {
  const url = new URL(request.url);
  const [pattern, methods] = ROUTES.find(([each]) => each.test(url.pathname)) ?? [];
  if (!pattern) throw new Refusal(404, 'not-found', `The paths are ${PATHS.join(', ')}.`);
  const allow = Object.keys(methods).join(', ');
  if (request.method === 'OPTIONS')
    return new Response(null, { status: 204, headers: { allow, 'access-control-allow-headers': 'content-type' } });
  const handle = methods[request.method === 'HEAD' ? 'GET' : request.method];
  if (!handle) throw new Refusal(405, 'wrong-method', `This path takes ${allow}.`, { allow });
  return handle({ request, env, url, numbers: pattern.exec(url.pathname).slice(1).map(Number) });
}

const STATUSES = { 'too-large': 413, 'out-of-memory': 503, unsupported: 500, internal: 500 };

function explain(error) {
  const known = error instanceof Refusal || error instanceof AquifoldError;
  const status = known ? (error.status ?? STATUSES[error.code] ?? 422) : 500;
  if (status >= 500) console.error(error);
  const { code, message } = known ? error : { code: 'internal', message: 'The worker failed.' };
  return Response.json({ error: { code, message } }, { status, headers: error.headers });
}

export default {
  async fetch(request, env) {
    const response = await route(request, env).catch(explain);
    response.headers.set('access-control-allow-origin', '*');
    return response;
  },
};
