import type { Anisotropy } from '../../core/anisotropy.js';

type Oriented<Value> = { readonly [Key in keyof Anisotropy]?: Value };

/** Give one. `range` is where the correlation has fallen to 5% (or to 0); `scale` divides distance in the formula. */
type Length<Value> =
  { readonly range: Value; readonly scale?: undefined } | { readonly scale: Value; readonly range?: undefined };

/** The form of a correlation in time. Under `nugget`, each time is independent of all others. */
export type TimeFamily = 'nugget' | 'spherical' | 'exponential' | 'gaussian' | 'cubic' | 'matern' | 'holeEffect';

/** For samples with time. A structure with none of these lasts for ever. */
interface Timed<Value> {
  /** The range in time: in days if the samples have dates. Alone, it joins space and time in one distance. */
  readonly timeRange?: Value;
  /** In place of `timeRange`, beside `scale`. */
  readonly timeScale?: Value;
  /** Makes the structure a product: its own correlation in space, times this one in time. */
  readonly time?: TimeFamily;
  /** Where `time` is matern. */
  readonly nu?: Value;
  /** Where `time` is holeEffect. */
  readonly period?: Value;
}

type Bounded<Value> = { readonly sill: Value } & Length<Value> & Oriented<Value> & Timed<Value>;

type StructureOf<Value> =
  | { readonly type: 'nugget'; readonly sill: Value }
  | ({ readonly type: 'spherical' | 'exponential' | 'gaussian' | 'cubic' } & Bounded<Value>)
  | ({ readonly type: 'matern'; readonly nu: Value } & Bounded<Value>)
  | ({ readonly type: 'holeEffect'; readonly period: Value; readonly axis?: 'x' | 'y' | 'z' } & Bounded<Value>)
  | ({ readonly type: 'station' | 'regional'; readonly sill: Value } & Timed<Value>)
  | ({ readonly type: 'linear'; readonly slope: Value } & Oriented<Value>)
  | ({ readonly type: 'power'; readonly slope: Value; readonly exponent: Value } & Oriented<Value>);

/** One term of a variogram. `sill` is its own (partial) sill. */
export type Structure = StructureOf<number>;

/** The sum of its structures. */
export type Variogram = readonly Structure[];

/** Fixed, free, or free within bounds. */
export type Parameter = number | 'fit' | { readonly min?: number; readonly max?: number };

type Optional<Union> = Union extends { type: string } ? Pick<Union, 'type'> & Partial<Union> : never;

/** A structure still to be fitted. A parameter that is left out is fitted too, except those of anisotropy. */
export type StructureTemplate = Optional<StructureOf<Parameter>>;

/** Text such as `nugget+spherical(range=500..1500)`, or the same as objects. */
export type VariogramTemplate = string | readonly StructureTemplate[];

export type Family = Structure['type'];

/** A checked structure or template, for code that treats all families alike. */
export interface Term<Value = Parameter> {
  readonly type: Family;
  readonly axis?: 'x' | 'y' | 'z';
  readonly time?: TimeFamily;
  readonly parameters: Readonly<Record<string, Value>>;
}
