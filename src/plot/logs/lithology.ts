// The colors of logs.
import { rgb } from 'd3-color';
import { classifierOf } from '../../io/logs/classify.js';
import type { Layer } from '../types.js';
import type { AnyInterval, AnyLog, LogModel } from './site.js';

export interface Kind {
  readonly label: string;
  readonly color: string;
}

export interface Key {
  readonly kinds: readonly Kind[];
  kindOf(interval: AnyInterval): Kind;
}

export const ROCK: Kind = { label: 'Rock', color: '#b58aa5' };
export const CONDUCTIVE: Kind = { label: 'Conductive', color: '#f2b01e' };
export const NONCONDUCTIVE: Kind = { label: 'Not conductive', color: '#4f86b0' };
export const UNKNOWN: Kind = { label: 'Unknown', color: '#ffffff' };

/** Each with the class that it has unless the user's table says otherwise, and the words and symbols that name it. */
const SOILS: (Kind & { conductive: boolean | null; words: RegExp })[] = [
  {
    label: 'Fill or topsoil',
    color: '#9c7a5b',
    conductive: null,
    words: /soil|fill|made ground|loam|concrete|asphalt|macadam|tarmac|rubble|tpsl/,
  },
  {
    label: 'Gravel',
    color: '#e8791a',
    conductive: true,
    words: /^G|^g$|gr?[av]+[evli]|grv|cobb|cbl|boulder|bldr|pebble|shingle|ballast|stones|scree|talus|ghiaia|kies/,
  },
  {
    label: 'Sand',
    color: '#fbdc5a',
    conductive: true,
    words: /^S|^z$|sand|snd|^sd$|grit|arena|areia|sabbia|sable|zand/,
  },
  { label: 'Peat', color: '#43342b', conductive: false, words: /^(PT|O)|^v$|peat|muck|gyttja|veen|torba|tourbe|torf/ },
  { label: 'Silt', color: '#a3c98f', conductive: false, words: /^M|^l$|silt|slt|loess|brickearth|limo|schluff|leem/ },
  {
    label: 'Clay',
    color: '#6fa3cf',
    conductive: false,
    words: /^C|^k$|^(boulder |pipe)?clay$|cly|mud|till|marl|arcilla|argil|klei|bentonite|kaolin|gumbo/,
  },
];
const OTHER_COLORS =
  '#7fbf9b #d9a066 #8f86c2 #c9c56a #d98c8c #5aa5a5 #c7a3d4 #a8763e #b3cde3 #6b8e4e #e8c8a0 #a85a6c #4f6d9a #d4e3a1 #8c8c7a #f2a97e'.split(
    ' ',
  );

/** Each further round of the list is darker. */
const otherColor = (index: number): string =>
  rgb(OTHER_COLORS[index % OTHER_COLORS.length])
    .darker(Math.floor(index / OTHER_COLORS.length))
    .formatHex();

export const classKindOf = (conductive: boolean | null | undefined): Kind =>
  conductive ? CONDUCTIVE : conductive === false ? NONCONDUCTIVE : UNKNOWN;

/** By the word that decided the class, or else by the class alone. */
function lithologyOf({ soil = '', conductive = null, rock }: Pick<AnyInterval, 'soil' | 'conductive' | 'rock'>): Kind {
  return rock
    ? ROCK
    : (SOILS.find((each) => each.conductive === conductive && each.words.test(soil)) ?? classKindOf(conductive));
}

export const LITHOLOGY: Key = { kinds: [...SOILS, CONDUCTIVE, NONCONDUCTIVE, ROCK, UNKNOWN], kindOf: lithologyOf };

/** The shortest name of each soil gets that soil's color, and the other names get colors of their own. */
function namedKey(names: readonly string[], property: 'facies' | 'unit'): Key {
  const classify = classifierOf({}, true);
  const soils = names.map((name) => lithologyOf(classify(name)));
  let used = 0;
  const kinds = names.map((label, index) => {
    const [shortest] = names.filter((_, other) => soils[other] === soils[index]).sort((a, b) => a.length - b.length);
    const owns = soils[index] !== UNKNOWN && label === shortest;
    return { label, color: owns ? soils[index].color : otherColor(used++) };
  });
  return { kinds: [...kinds, UNKNOWN], kindOf: (interval) => kinds[names.indexOf(interval[property]!)] ?? UNKNOWN };
}

export function keyOf(model: LogModel): Key {
  if (model.method === 'stratigraphy') return LITHOLOGY;
  return model.method === 'facies' ? namedKey(model.classes, 'facies') : namedKey(model.units, 'unit');
}

/** With touching intervals of one kind joined, whose outlines would otherwise hide a thin bar's color. */
function joined({ intervals }: AnyLog, key: Key): { top: number; bottom: number; kind: Kind }[] {
  const layers: ReturnType<typeof joined> = [];
  for (const interval of intervals) {
    const [above, kind] = [layers.at(-1), key.kindOf(interval)];
    if (above?.bottom === interval.top && above.kind === kind) above.bottom = interval.bottom;
    else layers.push({ top: interval.top, bottom: interval.bottom, kind });
  }
  return layers;
}

export interface DrawnLog {
  readonly hole: AnyLog;
  /** The panel's x and y at a depth. */
  at(depth: number): number[];
}

/** Vertical logs as bars and inclined ones as lines, so many pixels wide. `labeled` names their kinds in the legend. */
export function logLayers(logs: readonly DrawnLog[], key: Key, width: number, labeled: boolean): Layer[] {
  const parts = logs.flatMap(({ hole, at }) =>
    joined(hole, key).map(({ top, bottom, kind }) => {
      const bends = (hole.path ?? []).map(({ depth }) => depth).filter((depth) => depth > top && depth < bottom);
      return { kind, inclined: hole.path !== undefined, points: [top, ...bends, bottom].map(at) };
    }),
  );
  const line = (some: typeof parts, color: string, thickness: number): Layer[] => {
    const [x, y] = [0, 1].map((axis) =>
      some.flatMap(({ points, inclined }) => (inclined ? [...points.map((point) => point[axis]), NaN] : [])),
    );
    return x.length > 0 ? [{ type: 'line', x, y, color, width: thickness }] : [];
  };
  const colored = key.kinds.flatMap((kind): Layer[] => {
    const own = parts.filter((part) => part.kind === kind);
    const upright = own.filter(({ inclined }) => !inclined).map(({ points }) => points);
    const [low, high] = [Math.min, Math.max].map((end) => upright.map(([top, bottom]) => end(top[1], bottom[1])));
    const bars: Layer = {
      type: 'intervals',
      x: upright.map(([[x]]) => x),
      low,
      high,
      color: kind.color,
      width,
      label: labeled ? kind.label : undefined,
    };
    return own.length > 0 ? [bars, ...line(own, kind.color, 0.6 * width)] : [];
  });
  return [...line(parts, '#222222', 0.6 * width + 1.2), ...colored];
}
