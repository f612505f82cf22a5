// The boundaries of a flow case, and what they come to on each outer face at a given time.
import { Condition, FaceKind } from '../../../bindings/flow.js';
import { checkChoice, checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { noEffect } from '../../core/warnings.js';
import { at, readNumberOrEach } from '../soil/parameters.js';
import { readPeriod } from './clock.js';
import { AXES, checkList, chosenKey, edgeOf, forEachRow, layerOf, LENGTH, readRegion, type Domain } from './domain.js';
import { changesOf, checkBegun, readSchedule, rowFinder, type Scales } from './schedule.js';
import { BOUNDARY_TYPES, SIDES, type Boundary, type BoundaryType, type FlowCase, type Schedule } from './types.js';
import type { WeatherRates } from './weather.js';

const MAX_PATCHES = 1000;
const VALUE_KEYS = ['head', 'waterTable', 'flux', 'rain'] as const;
const FACE_KINDS = {
  closed: FaceKind.Closed,
  head: FaceKind.Head,
  flux: FaceKind.Flux,
  rain: FaceKind.Rain,
  seepage: FaceKind.Seepage,
  'free-drainage': FaceKind.FreeDrainage,
};

interface Patch {
  readonly kind: BoundaryType | (typeof VALUE_KEYS)[number];
  /** In the side's own cells: one thick across it. */
  readonly box: number[][];
  readonly start: number;
  readonly end: number;
  /** With times there is a value for each time; without, one for all faces or for each. */
  readonly times?: readonly number[];
  readonly values: Float64Array;
  /** Beside rain, for each time. */
  readonly evaporation?: Float64Array;
  readonly maxPonding: number;
  readonly minHead: number;
}

export interface OpenSide {
  readonly side: number;
  /** The cell behind each face. */
  readonly cells: Int32Array;
  /** When anything on the side changes, from time 0 on. */
  readonly changes: ReadonlySet<number>;
  readonly patches: readonly Patch[];
  /** A Condition for each face. Times must not go back. */
  conditionsAt(time: number): Float64Array;
}

function readPatch(domain: Domain, scales: Scales, side: number, name: string, given: BoundaryType | Boundary): Patch {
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
  const value = key === 'type' ? 0 : patch[key];
  const label = `${name}.${key}`;
  const { times, values } = isObject(value)
    ? readSchedule(scales, label, value as unknown as Schedule, key === 'rain' || key === 'flux')
    : { times: undefined, values: readNumberOrEach(label, value, domain.count / domain.grid.count[axis], LENGTH) };
  const period = readPeriod(scales.clock, name, patch);
  if (times) checkBegun(`${label}.times`, times, period.start);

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

function openSide(domain: Domain, initialHead: Float64Array, side: number, patches: Patch[]): OpenSide {
  const { grid, layers } = domain;
  const axis = side >> 1;
  const shape = grid.count.map((along, other) => (other === axis ? 1 : along));
  const slab = grid.count.map((along, other) => (other !== axis ? [0, along] : side & 1 ? [along - 1, along] : [0, 1]));
  const cells = new Int32Array(shape[0] * shape[1] * shape[2]);
  let filled = 0;
  forEachRow(grid.count, slab, (start, end) => {
    while (start < end) cells[filled++] = start++;
  });
  const elevationOf = (face: number): number =>
    axis === 2 ? edgeOf(domain, 2, (side & 1) * grid.count[2]) : layers.z[layerOf(domain, cells[face])];

  const conditionOf = ({ kind }: Patch, face: number, value: number): [FaceKind, number] => {
    if (kind === 'initial-head') return [FaceKind.Head, initialHead[cells[face]]];
    if (kind !== 'waterTable') return [FACE_KINDS[kind], value];
    const head = value - elevationOf(face);
    // Under the bottom there is more soil, which carries the table's suction up. Beside and above the grid there is air.
    return head >= 0 || SIDES[side] === 'bottom' ? [FaceKind.Head, head] : [FaceKind.Seepage, 0];
  };

  const changes = new Set([0]);
  for (const { start, end, times = [], values, evaporation = values } of patches) {
    changes.add(start).add(end);
    for (const column of new Set([values, evaporation]))
      for (const time of changesOf({ times, values: column })) if (time > start && time < end) changes.add(time);
  }
  const rowFinders = patches.map(({ times }) => times && rowFinder(times));
  return {
    side,
    cells,
    changes,
    patches,
    conditionsAt(time) {
      const conditions = new Float64Array(Condition.Count * cells.length);
      patches.forEach((patch, index) => {
        if (time < patch.start || time >= patch.end) return;
        const row = rowFinders[index]?.(time);
        forEachRow(shape, patch.box, (start, end) => {
          for (let face = start, first = Condition.Count * start; face < end; face++, first += Condition.Count) {
            const [kind, value] = conditionOf(patch, face, at(patch.values, row ?? face));
            conditions[first + Condition.Kind] = kind;
            conditions[first + Condition.Value] = value;
            conditions[first + Condition.Evaporation] = patch.evaporation?.[row!] ?? 0;
            conditions[first + Condition.MaxPonding] = patch.maxPonding;
            conditions[first + Condition.MinHead] = patch.minHead;
          }
        });
      });
      return conditions;
    },
  };
}

function weatherPatch({ grid }: Domain, { rain, ...weather }: WeatherRates): Patch {
  const box = grid.count.map((along, axis) => [0, axis === 2 ? 1 : along]);
  return { ...weather, kind: 'rain', box, start: 0, end: Infinity, values: rain };
}

/** The sides that are not closed throughout. The weather lies under whatever the case names for the top. */
export function readBoundaries(
  domain: Domain,
  scales: Scales,
  initialHead: Float64Array,
  weather: WeatherRates | undefined,
  given: FlowCase['boundaries'] = {},
): OpenSide[] {
  checkKeys('boundaries', given, SIDES);
  return SIDES.flatMap((key, side) => {
    const entry = given[key];
    const name = `boundaries.${key}`;
    const read = (label: string, patch: BoundaryType | Boundary): Patch =>
      readPatch(domain, scales, side, label, patch);
    const patches = weather && key === 'top' ? [weatherPatch(domain, weather)] : [];
    if (Array.isArray(entry))
      patches.push(...checkList(name, entry, MAX_PATCHES).map((patch, i) => read(`${name}[${i}]`, patch)));
    else if (entry !== undefined) patches.push(read(name, entry as Boundary));
    const hidden = ({ box, start, end }: Patch): boolean =>
      start === 0 && end === Infinity && `${box}` === `${patches[0].box}`;
    if (weather && key === 'top' && patches.slice(1).some(hidden))
      domain.warnings.push(noEffect('The weather at the surface', 'boundaries.top covers the whole surface'));
    return patches.some(({ kind }) => kind !== 'closed') ? [openSide(domain, initialHead, side, patches)] : [];
  });
}
