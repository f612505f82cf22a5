// Reading requests, within limits that bound the time and memory of each.
import { parseVariogram } from 'aquifold';

export const LIMITS = { bodyBytes: 100_000, targets: 1000, samples: 200, structures: 3, zoom: 22 };

/** What is wrong with a request. */
export class Refusal extends Error {
  constructor(status, code, message, headers = {}) {
    super(message);
    Object.assign(this, { status, code, headers });
  }
}

const badRequest = (message) => new Refusal(400, 'bad-request', message);
export const tooLarge = (things, limit) => new Refusal(413, 'too-large', `At most ${limit} ${things} are allowed.`);

/** The bytes are counted as they come, because a request need not say its length. */
export async function readJson(request) {
  if (!/^application\/json\b/i.test(request.headers.get('content-type') ?? ''))
    throw new Refusal(415, 'not-json', 'Send JSON, with content-type: application/json.');
  const decoder = new TextDecoder();
  let [text, size] = ['', 0];
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > LIMITS.bodyBytes) throw tooLarge('bytes', LIMITS.bodyBytes);
    text += decoder.decode(chunk, { stream: true });
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badRequest(`The body is not JSON: ${error.message}`);
  }
}

/** Other members must not reach Aquifold: a grid or a mask could ask for any amount of work. */
export function only(name, object, members) {
  if (typeof object !== 'object' || object === null || Array.isArray(object))
    throw badRequest(`${name} must be an object with ${members.join(', ')}.`);
  const stray = Object.keys(object).find((key) => !members.includes(key));
  if (stray !== undefined) throw badRequest(`${name} takes ${members.join(', ')}, but not "${stray.slice(0, 40)}".`);
  return object;
}

/** `kind` is targets or samples. Aquifold checks the numbers themselves. */
export function readPoints(name, object, kind, more = []) {
  const points = only(name, object, ['x', 'y', 'z', ...more]);
  if (!Array.isArray(points.x)) throw badRequest(`${name} needs x, an array of numbers.`);
  if (points.x.length > LIMITS[kind]) throw tooLarge(kind, LIMITS[kind]);
  return points;
}

export function readQuery(parameters) {
  const given = Object.entries(only('The query', Object.fromEntries(parameters), ['x', 'y', 'z']));
  const wrong = given.find(([, text]) => text.trim() === '' || !Number.isFinite(Number(text)));
  if (wrong || !parameters.has('x')) throw badRequest(`${wrong?.[0] ?? 'x'} must be a number, as in ?x=10.5&y=50.2.`);
  return Object.fromEntries(given.map(([axis, text]) => [axis, [Number(text)]]));
}

/** It must be given in full: a template with many free numbers can take a hundred times as long to fit. */
export function readVariogram(text) {
  if (text === undefined) return undefined;
  if (typeof text !== 'string') throw badRequest('variogram must be text, such as "spherical(sill=1,range=50)".');
  const structures = parseVariogram(text);
  if (structures.length > LIMITS.structures) throw tooLarge('structures', LIMITS.structures);
  return structures;
}
