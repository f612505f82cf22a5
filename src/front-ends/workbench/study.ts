// What the page and its workers pass each other. It is all plain data.
import type { ClassSamples, Grid, ModelData, Targets, Variogram, Warning } from '../../index.js';
import type { DrillLogs, Raster, Shapes } from '../../io/index.js';
import type { Polygons } from '../../io/read-mask.js';
import type { ColorScale, EstimatePicture, Panel } from '../../plot/index.js';
import type { PicturePlan, titlesOf } from '../shared/picture.js';
import { numbersIn } from '../shared/settings.js';
import { numberIn, type SecondaryColumns } from '../shared/sources.js';
import type { Timeline } from '../shared/times.js';

export interface UserFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Settings of the page. Each is also a flag of the command: `belowLimit` is `--below-limit`. */
export type Options = Readonly<Record<string, string | number | boolean | undefined>>;

export type Kind = 'samples' | 'logs';

/**
 * What a file is to its study. For drill logs, the samples are the intervals and the locations are the collars. A shore
 * is both the mask and a barrier.
 */
export const ROLES = [
  'samples',
  'locations',
  'survey',
  'classes',
  'secondary',
  'mask',
  'barriers',
  'shore',
  'covariate',
  'base',
  'sidecar',
  'unused',
] as const;
export type Role = (typeof ROLES)[number];

export interface StudyFile extends UserFile {
  readonly role: Role;
}

/** The files, and how to read them. */
export interface Source {
  readonly kind?: Kind;
  readonly files: readonly StudyFile[];
  readonly reading: Options;
  readonly columns: Options;
  /** A column to cokrige with, of the file that has this role. Without one, a column or an analyte of the samples. */
  readonly secondary?: string;
  /** These three choose rows, as in `readSampleFile`. */
  readonly where?: Readonly<Record<string, string>>;
  readonly date?: string;
  readonly exclude?: readonly number[];
}

/** All that is saved. */
export interface Study {
  readonly source: Source;
  /** Whether the user has agreed to the columns. */
  readonly confirmed: boolean;
  /** By scope and name: see `useKept`. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/** What was read. Of drill logs, the samples are the collars. */
export interface Site {
  readonly samples: ClassSamples;
  readonly secondary?: SecondaryColumns & {
    readonly axes: Partial<Record<'x' | 'y' | 'z', string>>;
    /** Its rows, if it is another analyte of the samples' file. */
    readonly where?: Source['where'];
    /** Whether it is a column of bare numbers, to which the file's qualifiers and units do not apply. */
    readonly isBare?: boolean;
  };
  readonly logs?: DrillLogs;
  /** What is mapped of drill logs. */
  readonly logged?: 'soils' | 'facies' | 'units';
  readonly hasClasses: boolean;
  /** Of the variable and of the axes, with their units. */
  readonly name: string;
  readonly axes: readonly string[];
  /** The same, as the command's pictures have them. */
  readonly titles?: ReturnType<typeof titlesOf>;
  /** The least and greatest of each coordinate, among the complete samples. */
  readonly bounds: readonly (readonly number[])[];
  /** The samples' convex hull if that has an area, and a closed ring a little inside it. */
  readonly hull?: readonly Place[];
  readonly outline?: readonly Place[];
  /** One scale for all the samples' values. */
  readonly color?: ColorScale;
  readonly crs?: string;
  /** For each sample, its line in the file. */
  readonly lines?: ArrayLike<number>;
  /** For each sample, the name of its well or station. */
  readonly names?: readonly string[];
  /** The columns that settings name, or why one cannot be read. */
  readonly columns?: Readonly<Record<string, NamedColumn>>;
  readonly mask?: Polygons;
  readonly barriers?: Shapes;
  /** The times that can be shown, and all that were sampled. */
  readonly timeline?: Timeline;
  readonly sampled?: Timeline;
  /** Settings are kept for each frame of coordinates, or for each variable in one. */
  readonly scopes: { readonly frame: string; readonly variable: string };
  readonly warnings: readonly Warning[];
  readonly notes?: readonly string[];
}

export interface NamedColumn {
  readonly numbers: Float64Array | { readonly problem: string };
  readonly labels: string[] | { readonly problem: string };
}

export interface Method {
  readonly name: string;
  readonly options: Options;
  /** For a method with one variogram: set by hand. Without it, one is fitted. */
  readonly variogram?: Variogram | string;
}

export interface Fit {
  readonly model: ModelData;
  readonly method: Method;
  readonly variogram?: Variogram;
  /** The setting that the fit went by, whether it was given or not. */
  readonly transform?: string;
  /** Rounded, for people. */
  readonly variogramText?: string;
  /** What the method chose for itself, under the names of its options. */
  readonly settings: Options;
  readonly picture: PicturePlan;
  readonly showsClasses: boolean;
  readonly hasUncertainty: boolean;
  /** Of drill logs: the bedrock, or the units that have a base. */
  readonly surfaces?: readonly string[];
  /** The model's own, and the findings of screening. */
  readonly warnings: readonly Warning[];
  /** By line of the file: why its sample looks mistyped. */
  readonly flagged: ReadonlyMap<number, string>;
}

/** The cells of the results, and finer ones to draw a plan of 3-D results with. */
export interface Grids {
  readonly whole: Cells;
  readonly plan: Cells;
  /** Of the covariates of 3-D samples, by name. Each cut looks up its own. */
  readonly rasters?: Readonly<Record<string, Raster>>;
  /** Of the samples, to which the rasters are converted. */
  readonly crs?: string;
}

/** With their mask, covariates and time. */
export type Cells = Grid & Pick<Targets, 'mask' | 'covariates'> & { readonly time?: number };

export type Place = readonly [x: number, y: number];

export interface Plan {
  readonly type: 'plan';
  readonly level: number;
  readonly byDepth: boolean;
}

export interface Section {
  readonly type: 'section';
  readonly from: Place;
  /** Bends, which only sections through drill logs have. */
  readonly via?: readonly Place[];
  readonly to: Place;
}

/** A plane through 3-D results. */
export type Cut = Plan | Section;

export interface Estimate {
  /** Of a section: distance along it, and z. */
  readonly grid: Cells;
  readonly cut?: Cut;
  /** Of drill logs, whose panels come ready made. */
  readonly panel?: Panel;
  /** What it shows, if that is not the site's variable. */
  readonly name?: string;
  readonly prediction: EstimatePicture['prediction'];
  /** The chance of a value above a limit. It is drawn in place of the prediction. */
  readonly above?: { readonly limit: number; readonly chances: Float64Array };
  readonly plan?: PicturePlan;
  readonly warnings: readonly Warning[];
}

/** The library takes lists where the page and the command take text. */
export function readOptions({ missing, gslibGrid, detectionLimit, ...rest }: Options): object {
  return {
    ...rest,
    missing: missing && String(missing).split(','),
    detectionLimit: detectionLimit && (numberIn(String(detectionLimit)) ?? detectionLimit),
    gslibGrid: gslibGrid && numbersIn(String(gslibGrid)),
  };
}

/** The system to which other files are converted. */
export const systemOf = ({
  crs,
  samples,
}: Pick<Site, 'crs'> & { samples: { geographic?: boolean } }): string | undefined =>
  crs ?? (samples.geographic ? 'EPSG:4326' : undefined);

export function extentOf(values: Iterable<unknown>): number[] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values as Iterable<number>) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}
