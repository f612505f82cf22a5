// A flow case and its result. Both are plain data, and a case can be JSON.
import type { Column } from '../../core/columns.js';
import type { Grid } from '../../core/grid.js';
import type { ProgressOptions } from '../../core/progress.js';
import type { Warning } from '../../core/warnings.js';
import type { NumberOrEach, Soil } from '../soil/parameters.js';
import type { PlumeMoments } from './moments.js';

/** The low and high ends of x, of y and of z. */
export const SIDES = ['west', 'east', 'south', 'north', 'bottom', 'top'] as const;
export type Side = (typeof SIDES)[number];

/** The cells whose centers lie in these ranges, each [low, high]. An axis left out is taken whole. */
export interface Region {
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  readonly z?: readonly number[];
}

/** Each value holds from its time until the next. The first time is 0, or the boundary's start. */
export interface Schedule {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export const BOUNDARY_TYPES = ['closed', 'free-drainage', 'seepage', 'initial-head'] as const;
export type BoundaryType = (typeof BOUNDARY_TYPES)[number];

/** Give one of type, head, waterTable, flux and rain. An array has one number for each cell of the whole side. */
export interface Boundary extends Region {
  readonly type?: BoundaryType;
  /** Pressure head on the face. */
  readonly head?: NumberOrEach | Schedule;
  /** The elevation of standing water outside. Above it, water may seep out. */
  readonly waterTable?: NumberOrEach | Schedule;
  /** Length per time, positive into the soil, forced whatever head it takes. */
  readonly flux?: NumberOrEach | Schedule;
  /** Like flux, but what the soil cannot take ponds and then runs off. Negative rain is evaporation. */
  readonly rain?: NumberOrEach | Schedule;
  /** With rain: how deep water may stand. Default 0. */
  readonly maxPonding?: number;
  /** With evaporation: the surface dries no further than this head. */
  readonly minHead?: number;
  /** When the boundary holds. Default: always. */
  readonly start?: number;
  readonly end?: number;
}

/** Water put in at a point, evenly from start to end. Give volume or rate (volume per time). Negative takes water out. */
export interface Injection {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly start?: number;
  readonly end?: number;
  readonly volume?: number;
  readonly rate?: number;
}

/** Measured moisture, one element for each reading. */
export interface Observations {
  /** Default: readings with the same x and y are in one borehole. */
  readonly hole?: ArrayLike<string | number>;
  readonly time: Column;
  readonly x: Column;
  readonly y: Column;
  readonly z: Column;
  readonly theta: Column;
}

/** In any consistent units. z points up. Arrays over cells run x fastest, then y, then z. */
export interface FlowCase {
  /** Cells along x, y and z, the size of one, and the lower corner (default: the origin). */
  readonly grid: {
    readonly cells: readonly number[];
    readonly size: readonly number[];
    readonly corner?: readonly number[];
  };
  /** One soil, or zones, of which later ones lie over earlier ones. */
  readonly soil: Soil | readonly (Soil & Region)[];
  /** Give one of head, theta and waterTable. With theta, no cell starts drier than minHead. */
  readonly initial: {
    readonly head?: NumberOrEach;
    readonly theta?: NumberOrEach;
    readonly waterTable?: number;
    readonly minHead?: number;
  };
  /** What is not named is closed. In a list, later boundaries lie over earlier ones. */
  readonly boundaries?: { readonly [side in Side]?: BoundaryType | Boundary | readonly (BoundaryType | Boundary)[] };
  readonly injections?: readonly Injection[];
  /** When to give output, in ascending order. The run goes from 0 to the last. */
  readonly times: ArrayLike<number>;
  readonly observations?: Observations;
  readonly steps?: {
    /** How much the rates of wetting and drying may change in one step. Default 0.2. */
    readonly tolerance?: number;
    readonly longest?: number;
    /** The run stops after this many steps. Default 100,000, and more for long grids and for each output or change. */
    readonly limit?: number;
  };
}

export interface FlowOptions extends ProgressOptions {
  /** Called with each output as it is reached, so that a cancelled run loses nothing. */
  onOutput?: (output: FlowOutput) => void;
  /** False leaves head and theta empty in the result, though not for `onOutput`. */
  fields?: boolean;
}

/** Volumes since time 0. */
export interface MassBalance {
  /** Through all sides. */
  inflow: number;
  outflow: number;
  /** Net inflow through each side. */
  sides: Record<Side, number>;
  injected: number;
  storageChange: number;
  /** storageChange − (inflow − outflow + injected) */
  error: number;
  /** The error's size over the most of: the water that came in, that went out, and that changed cells. */
  relativeError: number;
  /** Rain that stands on the surface, and that ran off. Neither has entered the soil. */
  ponded: number;
  runoff: number;
}

export interface FlowOutput {
  time: number;
  /** Pressure head and moisture of each cell. */
  head: Float64Array;
  theta: Float64Array;
  balance: MassBalance;
  /** Of the moisture gained since time 0. */
  moments: PlumeMoments;
}

export interface Agreement {
  count: number;
  rmse: number;
  /** Mean of simulated − observed. */
  bias: number;
  /** Pearson's. NaN if either is constant. */
  correlation: number;
}

export interface BoreholeComparison extends Agreement {
  /** For each reading. NaN for those left out or not reached. */
  simulated: Float64Array;
  holes: (Agreement & { hole: string })[];
}

export interface FlowResult {
  /** The cells' centers, as other functions take them. */
  grid: Grid;
  outputs: FlowOutput[];
  /** At the end of the run. */
  balance: MassBalance;
  /** Only if the run stopped early: when, and the center of the cell with the most trouble. */
  failure?: { time: number; x: number; y: number; z: number; message: string };
  /** Only with observations. */
  comparison?: BoreholeComparison;
  /** Steps made, steps thrown away and made again, and Newton iterations. */
  effort: { steps: number; repeatedSteps: number; iterations: number };
  warnings: Warning[];
}
