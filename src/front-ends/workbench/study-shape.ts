// What a saved study may hold. Later releases must open it, so a name here is never dropped or given another meaning.
import { isObject } from '../../core/checks.js';
import { SCHEMES } from './page/look.js';
import { ROLES } from './study.js';

/** Gives the path of the first part that is wrong, or else undefined. */
type Shape = (value: unknown, path: string) => string | undefined;

const test =
  (passes: (value: unknown) => boolean): Shape =>
  (value, path) =>
    passes(value) ? undefined : path;
const [text, flag] = ['string', 'boolean'].map((type) => test((value) => typeof value === type));
const number = test(Number.isFinite);
const whole = test((value) => Number.isInteger(value) && (value as number) >= 0);
const oneOf = (choices: readonly unknown[]): Shape => test((value) => choices.includes(value));
const optional =
  (shape: Shape): Shape =>
  (value, path) =>
    value === undefined ? undefined : shape(value, path);
const either = (...shapes: Shape[]): Shape => test((value) => shapes.some((shape) => !shape(value, '.')));

const listOf =
  (shape: Shape, length?: number): Shape =>
  (value, path) =>
    Array.isArray(value) && (length ?? value.length) === value.length
      ? value.map((item, index) => shape(item, `${path}[${index}]`)).find(Boolean)
      : path;

/** An object whose every key has a shape, and that has the keys in `needed`. */
const keyed =
  (shapeOf: (key: string) => Shape | undefined, needed: readonly string[] = []): Shape =>
  (value, path) =>
    isObject(value) && !Array.isArray(value)
      ? [...new Set([...needed, ...Object.keys(value)])]
          .map((key) => shapeOf(key)?.((value as Record<string, unknown>)[key], `${path}.${key}`))
          .find(Boolean)
      : path;

const own = (shapes: Record<string, Shape>, key: string): Shape | undefined =>
  Object.hasOwn(shapes, key) ? shapes[key] : undefined;
const record = (shapes: Record<string, Shape>): Shape => keyed((key) => own(shapes, key), Object.keys(shapes));

const options = keyed(() => either(text, number, flag));
const place = listOf(number, 2);
const structure = keyed((key) => (key === 'type' ? text : number), ['type']);

/** By the names that `useKept` is given. */
const SETTINGS: Record<string, Shape> = {
  tab: text,
  format: text,
  look: record({ scheme: oneOf(SCHEMES), contours: flag, samples: flag }),
  unsure: flag,
  base: text,
  cell: number,
  seen: record({ center: place, zoom: number, isOnEarth: flag }),
  plan: record({ type: oneOf(['plan']), level: number, byDepth: flag }),
  section: record({ type: oneOf(['section']), from: place, via: optional(listOf(place)), to: place }),
  fence: record({ azimuth: number, tilt: number, followsSection: flag }),
  time: number,
  campaign: record({ count: number, isInside: flag }),
  methods: keyed((name) =>
    record({ name: oneOf([name]), options, variogram: optional(either(text, listOf(structure))) }),
  ),
  chosen: text,
  limit: number,
  levels: text,
  surface: text,
  ensemble: record({ options, index: whole }),
};

const STUDY = record({
  confirmed: optional(flag),
  source: record({
    kind: optional(oneOf(['samples', 'logs'])),
    files: listOf(record({ name: text, role: oneOf(ROLES) })),
    reading: optional(options),
    columns: optional(options),
    secondary: optional(text),
    where: optional(keyed(() => text)),
    date: optional(text),
    exclude: optional(listOf(whole)),
  }),
  // A setting's name follows its scope, after a space.
  settings: optional(keyed((key) => own(SETTINGS, key.slice(key.lastIndexOf(' ') + 1)))),
});

/** The path of the first part of a study's JSON that is missing or wrong. */
export const faultIn = (index: unknown): string | undefined => STUDY(index, '')?.slice(1);
