// The data that settings can refer to.
import { AquifoldError, rounded } from '../../core/errors.js';
import type { SettingSources } from '../../core/options.js';
import { decluster, type ClassSamples, type Column, type Points, type Samples } from '../../index.js';
import { plainNumber } from '../../io/number-text.js';

/** Columns of other variables, which share their places. Text is the names of classes. */
export interface SecondaryColumns {
  /** Of the file. */
  readonly name: string;
  readonly points: Points & { readonly geographic?: boolean };
  readonly columns: Readonly<Record<string, Column | readonly string[]>>;
  /** The same columns at the samples, if the samples' file is another one and has them all. */
  readonly atSamples?: SecondaryColumns['columns'];
}

export interface StudyData {
  readonly samples: ClassSamples;
  readonly secondaries: readonly SecondaryColumns[];
  readonly barriers?: { readonly type: string };
  column(name: string): Column;
  labels(name: string): ArrayLike<string>;
  /** For what was done on the user's behalf. */
  note?(text: string): void;
  warn?(code: string, message: string): void;
}

export function numberIn(text: string): number | undefined {
  const number = plainNumber(text);
  return Number.isNaN(number) ? undefined : number;
}

/** By column, or by file and column where two share a name. */
function secondaryVariables({ secondaries, warn }: StudyData): Record<string, Samples> | undefined {
  const variables = new Map<string, Samples>();
  for (const { name, points, columns } of secondaries) {
    const { x, y, z, geographic } = points;
    for (const [column, values] of Object.entries(columns)) {
      if (Array.isArray(values)) {
        const message = `Cokriging leaves out ${column}, which does not hold numbers. --method neural-kriging can use classes.`;
        warn?.('secondary-not-numeric', message);
      } else {
        const variable = { x, y, z, geographic, values: values as Column };
        variables.set(variables.has(column) ? `${name}:${column}` : column, variable);
      }
    }
  }
  return variables.size > 0 ? Object.fromEntries(variables) : undefined;
}

/** The secondary file's rows, and the samples' own if their file has the same columns. */
function secondarySites({ samples, secondaries: [secondary, another] }: StudyData): object | undefined {
  if (!secondary) return undefined;
  if (another || samples.covariates) {
    throw new AquifoldError(
      'invalid-option',
      'Networks in tandem need all the other variables at the same places. Put them in one --secondary file, and leave out --covariate.',
    );
  }
  const { points, columns, atSamples } = secondary;
  const parts = [secondary, ...(atSamples ? [{ points: samples, columns: atSamples }] : [])];
  const joined = (pick: (part: (typeof parts)[number]) => ArrayLike<unknown>): unknown[] =>
    parts.flatMap((part) => Array.from(pick(part)));
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => points[axis] && joined((part) => part.points[axis]!));
  const covariates = Object.keys(columns).map((name) => [name, joined((part) => part.columns[name])]);
  return { x, y, z, covariates: Object.fromEntries(covariates) };
}

export function sourcesOf(data: StudyData): SettingSources {
  return {
    column: data.column,
    labels: data.labels,
    number: numberIn,
    barriers: () => data.barriers,
    declusteringWeights(size) {
      const { weights, cell, mean } = decluster(data.samples, { cell: size });
      const sides = cell.map((side) => rounded(side)).join(' × ');
      data.note?.(`Declustered by cells of ${sides}${Number.isNaN(mean) ? '' : `, to a mean of ${rounded(mean)}`}`);
      return weights;
    },
    secondaryVariables: () => secondaryVariables(data),
    secondarySites: () => secondarySites(data),
  };
}
