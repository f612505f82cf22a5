// The boundaries of a flow case, and what they come to on each outer face at a given time.
import { FaceKind } from '../../../bindings/flow.js';
import {
  checkChoice,
  checkKeys,
  checkNumber,
  checkNumbers,
  invalidOption,
  isArrayLike,
  isObject,
} from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { at, readNumberOrEach } from '../soil/parameters.js';
import { AXES, checkLimit, checkList, chosenKey, forEachRow, LENGTH, readRegion, TIME, type Domain } from './domain.js';
import { BOUNDARY_TYPES, SIDES, type Boundary, type BoundaryType, type FlowCase, type Schedule } from './types.js';

const MAX_PATCHES = 1000;
const MAX_TIMES = 1_000_000;
const VALUE_KEYS = ['head', 'waterTable', 'flux', 'rain'] as const;

interface Patch {
  readonly kind: BoundaryType | (typeof VALUE_KEYS)[number];
  /** In the side's own cells: one thick across it. */
  readonly box: number[][];
  readonly start: number;
  readonly end: number;
  /** With times there is a value for each time; without, one for all faces or for each. */
  readonly times?: number[];
  readonly values: Float64Array;
  readonly maxPonding: number;
  readonly minHead: number;
}

export interface OpenSide {
  readonly side: number;
  /** The cell behind each face. */
  readonly cells: Int32Array;
  /** When anything on the side changes, from time 0 on. */
  readonly changes: ReadonlySet<number>;
  /** Four numbers for each face: kind, value, deepest pond and least head. Times must not go back. */
  conditionsAt(time: number): Float64Array;
}

export function readTimes(name: string, given: unknown): number[] {
  if (isArrayLike(given)) checkLimit(`entries in ${name}`, given.length, MAX_TIMES, 'Use fewer.');
  const times = checkNumbers(name, given, TIME);
  if (times.length === 0) throw invalidOption(name, 'at least one time', given);
  times.forEach((time, i) => {
    if (time <= times[i - 1]) throw invalidOption(`${name}[${i}]`, `later than the one before, ${times[i - 1]}`, time);
    if (time > 0 && time < 1e-15) throw invalidOption(`${name}[${i}]`, '0 or at least 1e-15', time);
  });
  return times;
}

export function readPeriod(name: string, period: { start?: number; end?: number }): { start: number; end: number } {
  const start = checkNumber(`${name}.start`, period.start ?? 0, TIME);
  return {
    start,
    end: checkNumber(`${name}.end`, period.end ?? Infinity, { above: start, max: TIME.max, unlimited: true }),
  };
}

function readPatch(domain: Domain, side: number, name: string, given: BoundaryType | Boundary): Patch {
  const axis = side >> 1;
  if (typeof given !== 'string' && !isObject(given))
    throw invalidOption(name, `one of ${BOUNDARY_TYPES.join(', ')}, or an object such as { head: 0 }`, given);
  const patch: Boundary = typeof given === 'string' ? { type: checkChoice(name, given, BOUNDARY_TYPES) } : given;
  const extras = patch.rain === undefined ? [] : ['maxPonding', 'minHead'];
  checkKeys(name, patch, [
    'type',
    ...VALUE_KEYS,
    ...extras,
    'start',
    'end',
    ...AXES.filter((_, other) => other !== axis),
  ]);
  const key = chosenKey(name, patch, ['type', ...VALUE_KEYS]);
  const kind = key === 'type' ? checkChoice(`${name}.type`, patch.type, BOUNDARY_TYPES) : key;
  const onlyOn = kind === 'free-drainage' ? 'bottom' : kind === 'rain' ? 'top' : SIDES[side];
  if (onlyOn !== SIDES[side])
    throw new AquifoldError(
      'invalid-option',
      `${name} is ${kind}, which only the ${onlyOn} can be. Use seepage, a head or a flux.`,
    );

  const box = readRegion(domain, name, patch);
  box[axis] = [0, 1];
  const period = readPeriod(name, patch);
  const value = key === 'type' ? 0 : patch[key];
  const label = `${name}.${key}`;
  let times: number[] | undefined;
  let values: Float64Array;
  if (isObject(value)) {
    const schedule = checkKeys(label, value as unknown as Schedule, ['times', 'values']);
    times = readTimes(`${label}.times`, schedule.times);
    if (times[0] > period.start)
      throw invalidOption(`${label}.times[0]`, `no later than the start, ${period.start}`, times[0]);
    values = Float64Array.from(checkNumbers(`${label}.values`, schedule.values, LENGTH, times.length));
  } else values = readNumberOrEach(label, value, domain.count / domain.grid.count[axis], LENGTH);

  if (kind === 'rain' && patch.minHead === undefined && values.some((rain) => rain < 0)) {
    throw new AquifoldError(
      'invalid-option',
      `${label} is negative, which means evaporation. Add minHead, the head to which the surface can dry: −100 m, say.`,
    );
  }
  const maxPonding = checkNumber(`${name}.maxPonding`, patch.maxPonding ?? 0, { ...LENGTH, min: 0 });
  const minHead = checkNumber(`${name}.minHead`, patch.minHead ?? 0, { ...LENGTH, max: 0 });
  return { kind, box, ...period, times, values, maxPonding, minHead };
}

function openSide({ grid }: Domain, initialHead: Float64Array, side: number, patches: Patch[]): OpenSide {
  const axis = side >> 1;
  const shape = grid.count.map((along, other) => (other === axis ? 1 : along));
  const slab = grid.count.map((along, other) => (other !== axis ? [0, along] : side & 1 ? [along - 1, along] : [0, 1]));
  const cells = new Int32Array(shape[0] * shape[1] * shape[2]);
  let filled = 0;
  forEachRow(grid.count, slab, (start, end) => {
    while (start < end) cells[filled++] = start++;
  });
  const elevationOf = (face: number): number =>
    grid.first[2] +
    grid.step[2] * (Math.floor(cells[face] / (grid.count[0] * grid.count[1])) + (axis === 2 ? (side & 1) - 0.5 : 0));

  const conditionOf = ({ kind }: Patch, face: number, value: number): [number, number] => {
    if (kind === 'initial-head') return [FaceKind.head, initialHead[cells[face]]];
    if (kind === 'waterTable' && value >= elevationOf(face)) return [FaceKind.head, value - elevationOf(face)];
    if (kind === 'waterTable' || kind === 'seepage') return [FaceKind.seepage, 0];
    return [FaceKind[kind === 'free-drainage' ? 'freeDrainage' : kind], value];
  };

  const changes = new Set([0]);
  for (const { start, end, times = [], values } of patches) {
    changes.add(start).add(end);
    times.forEach((time, i) => time > start && time < end && values[i] !== values[i - 1] && changes.add(time));
  }
  const positions = patches.map(() => 0);
  return {
    side,
    cells,
    changes,
    conditionsAt(time) {
      const conditions = new Float64Array(4 * cells.length);
      patches.forEach((patch, index) => {
        const { times, values } = patch;
        if (time < patch.start || time >= patch.end) return;
        while (times && times[positions[index] + 1] <= time) positions[index]++;
        forEachRow(shape, patch.box, (start, end) => {
          for (let face = start; face < end; face++) {
            const value = times ? values[positions[index]] : at(values, face);
            conditions.set([...conditionOf(patch, face, value), patch.maxPonding, patch.minHead], 4 * face);
          }
        });
      });
      return conditions;
    },
  };
}

/** The sides that the case names. */
export function readBoundaries(
  domain: Domain,
  initialHead: Float64Array,
  given: FlowCase['boundaries'] = {},
): OpenSide[] {
  checkKeys('boundaries', given, SIDES);
  return SIDES.flatMap((key, side) => {
    const entry = given[key];
    const name = `boundaries.${key}`;
    if (entry === undefined || entry === 'closed') return [];
    const patches = Array.isArray(entry)
      ? checkList(name, entry, MAX_PATCHES).map((patch, i) => readPatch(domain, side, `${name}[${i}]`, patch))
      : [readPatch(domain, side, name, entry as Boundary)];
    return [openSide(domain, initialHead, side, patches)];
  });
}
