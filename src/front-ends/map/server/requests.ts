// Reading requests, which are untrusted, within limits that bound the time and memory of each.
import { isObject } from '../../../core/checks.js';
import { describe } from '../../../core/errors.js';
import { asNumber } from '../../../core/records.js';

/** The most that one request may ask for. */
export interface RequestLimits {
  /** Default 100,000. */
  bodyBytes: number;
  /** Default 1,000. */
  targets: number;
  /** Quantiles, and limits of exceedance. Default 10 of each. */
  levels: number;
  /** For /fit. Default 200. */
  samples: number;
  /** Of a variogram for /fit. Default 3. */
  structures: number;
  /** Default 22. */
  zoom: number;
}

export const DEFAULT_LIMITS: RequestLimits = {
  bodyBytes: 100_000,
  targets: 1000,
  levels: 10,
  samples: 200,
  structures: 3,
  zoom: 22,
};

/** What is wrong with a request. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(status: number, code: string, message: string, headers: Record<string, string> = {}) {
    super(message);
    [this.status, this.code, this.headers] = [status, code, headers];
  }
}

export const badRequest = (message: string): Refusal => new Refusal(400, 'bad-request', message);

export function checkCount(things: string, count: number, limit: number): void {
  if (count > limit) throw new Refusal(413, 'too-large', `At most ${limit} ${things} are allowed.`);
}

/** The bytes are counted as they come, because a request need not say its length. */
export async function readJson(request: Request, limit: number): Promise<unknown> {
  if (!/^application\/(geo\+)?json\b/i.test(request.headers.get('content-type') ?? ''))
    throw new Refusal(415, 'not-json', 'Send JSON, with content-type: application/json.');
  const [reader, decoder] = [request.body?.getReader(), new TextDecoder()];
  let [text, size] = ['', 0];
  while (reader) {
    const { value } = await reader.read().catch(() => Promise.reject(badRequest('The body was cut short.')));
    if (!value) break;
    checkCount('bytes', (size += value.length), limit);
    text += decoder.decode(value, { stream: true });
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badRequest(`The body is not JSON: ${(error as Error).message}`);
  }
}

/** Other members must not reach the model: a grid or a mask could ask for any amount of work. */
export function only(name: string, object: unknown, members: readonly string[]): Record<string, unknown> {
  if (!isObject(object)) throw badRequest(`${name} must be an object with ${members.join(', ')}.`);
  const stray = Object.keys(object).find((key) => !members.includes(key));
  if (stray !== undefined) throw badRequest(`${name} takes ${members.join(', ')}, but not ${describe(stray)}.`);
  return object;
}

/** Points as columns. The model checks the numbers themselves. */
export function readPoints(
  name: string,
  object: unknown,
  things: string,
  limit: number,
  more: readonly string[] = [],
): object {
  const points = only(name, object, ['x', 'y', 'z', ...more]);
  if (!Array.isArray(points.x)) throw badRequest(`${name} needs x, an array of numbers.`);
  checkCount(things, points.x.length, limit);
  return points;
}

export function readNumber(name: string, text: unknown, example: string): number {
  const number = asNumber(text);
  if (Number.isFinite(number)) return number as number;
  throw badRequest(`${name} must be a number, as in ?${example}.`);
}

/** As JSON, where NaN becomes null. */
export function json(body: unknown, init?: ResponseInit): Response {
  const text = JSON.stringify(body, (_, value) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
  );
  return new Response(text, { ...init, headers: { 'content-type': 'application/json', ...init?.headers } });
}
