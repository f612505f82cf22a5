// Units of concentration and their kin, as laboratories write them.

interface Unit {
  /** Units convert to each other if this is the same. */
  readonly kind: string;
  /** Its size is `factor` times ten to the power of `exponent`. Powers of ten are kept apart, to convert exactly. */
  readonly exponent: number;
  readonly factor?: number;
}

const PREFIXES: Record<string, number> = { k: 3, '': 0, d: -1, c: -2, m: -3, u: -6, mc: -6, n: -9, p: -12 };
const BASES: Record<string, Unit> = {
  g: { kind: 'mass', exponent: 0 },
  l: { kind: 'volume', exponent: 0 },
  m: { kind: 'length', exponent: 0 },
  mol: { kind: 'amount', exponent: 0 },
  eq: { kind: 'charge', exponent: 0 },
  s: { kind: 'conductance', exponent: 0 },
  mho: { kind: 'conductance', exponent: 0 },
  bq: { kind: 'activity', exponent: 0 },
  ci: { kind: 'activity', exponent: 9, factor: 37 },
};
const WHOLE: Record<string, Unit> = {
  m3: { kind: 'volume', exponent: 3 },
  dm3: { kind: 'volume', exponent: 0 },
  cm3: { kind: 'volume', exponent: -3 },
  '100ml': { kind: 'volume', exponent: -1 },
  ft: { kind: 'length', exponent: -4, factor: 3048 },
  '%': { kind: 'mass/mass', exponent: -2 },
  ppm: { kind: 'parts', exponent: -6 },
  ppb: { kind: 'parts', exponent: -9 },
};
const SPELLINGS: [RegExp, string][] = [
  [/[μµ]|micro/g, 'u'],
  [/milli/g, 'm'],
  [/nano/g, 'n'],
  [/kilo/g, 'k'],
  [/gram(me)?s?/g, 'g'],
  [/lit(er|re)s?/g, 'l'],
  [/met(er|re)s?/g, 'm'],
  [/f(ee|oo)t/g, 'ft'],
  [/mhos/g, 'mho'],
  [/ ?(\/| per ) ?/g, '/'],
  [/[ .·*](\w+?)\^?[-−]([13])\b/g, '/$1$2'],
  [/(?<=\/[a-z]+)1\b|\^/g, ''],
];

function simpleUnit(text: string): Unit | undefined {
  if (Object.hasOwn(WHOLE, text)) return WHOLE[text];
  const [, prefix, base] = /^(mc|[kdcmunp]?)(g|l|m|mol|eq|s|mho|bq|ci)$/.exec(text) ?? [];
  return base ? { ...BASES[base], exponent: BASES[base].exponent + PREFIXES[prefix] } : undefined;
}

/** What follows the unit, such as "as N" or "dry", must agree too. One that is not known is a kind of its own. */
function parseUnit(written: string): Unit & { readonly basis: string } {
  const lower = written.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
  const text = SPELLINGS.reduce((spelled, [from, to]) => spelled.replace(from, to), lower);
  const [head, ...rest] = text.split(' ');
  const [above, below, more] = head.split('/').map(simpleUnit);
  const basis = rest.join('');
  if (!above || (head.includes('/') && (!below || more))) return { kind: head, exponent: 0, basis };
  if (!below) return { ...above, basis };
  const factor = (above.factor ?? 1) / (below.factor ?? 1);
  const kind = `${above.kind}/${below.kind}`;
  return { kind, exponent: above.exponent - below.exponent, factor, basis };
}

export const isUnit = (text: string): boolean =>
  /[/%]|^(pp[mb]|[cm]m|ft|feet|met(er|re)s?)$/i.test(text) || text === 'm';

/** Takes a number from one unit to the other. Undefined if they do not convert. */
export function conversion(from: string, to: string): ((value: number) => number) | undefined {
  const [source, target] = [parseUnit(from), parseUnit(to)];
  let exponent = source.exponent - target.exponent;
  if (source.basis !== target.basis) return undefined;
  if (source.kind !== target.kind) {
    const [parts, other, written] = source.kind === 'parts' ? [source, target, to] : [target, source, from];
    // A liter of water is a kilogram, so parts per million are mg/L. In air, which is given per m³, they are not.
    const inWater = other.kind === 'mass/volume' && !/m\^?[-−]?[3³]/i.test(written);
    if (parts.kind !== 'parts' || !(inWater || other.kind === 'mass/mass')) return undefined;
    if (inWater) exponent += parts === source ? 3 : -3;
  }
  const factor = (source.factor ?? 1) / (target.factor ?? 1);
  return (value) => {
    // Moving the decimal point keeps 0.007 mg/L exactly 7 µg/L.
    const [digits, own] = (value * factor).toExponential().split('e');
    return Number.isFinite(value) ? Number(`${digits}e${Number(own) + exponent}`) : value;
  };
}
