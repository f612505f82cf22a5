// A flow case and its result. Both are plain data, and a case can be JSON.
import type { Column } from '../../core/columns.js';
import type { Grid } from '../../core/grid.js';
import type { ProgressOptions } from '../../core/progress.js';
import type { Time, TimeColumn } from '../../core/times.js';
import type { Warning } from '../../core/warnings.js';
import type { NumberOrEach, Soil } from '../soil/parameters.js';
import type { Units } from '../soil/units.js';

/** Of the moisture gained. Center and spread are NaN where losses rival the gains, so that there is no plume. */
export interface PlumeMoments {
  /** The zeroth moment: the volume of water gained. */
  volume: number;
  center: { x: number; y: number; z: number };
  /** Second moments about the center. */
  spread: { xx: number; yy: number; zz: number; xy: number; xz: number; yz: number };
}

/** The low and high ends of x, of y and of z. */
export const SIDES = ['west', 'east', 'south', 'north', 'bottom', 'top'] as const;
export type Side = (typeof SIDES)[number];

/** The cells whose centers lie in these ranges, each [low, high]. An axis left out is taken whole. */
export interface Region {
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  readonly z?: readonly number[];
}

/** Each value holds from its time until the next. The first time is no later than 0, or the boundary's start. */
export interface Schedule {
  readonly times: ArrayLike<Time>;
  readonly values: ArrayLike<number>;
  /** For rain and flux: a depth for each row, such as 'mm', or a rate, such as 'mm/d'. Default: the case's own. */
  readonly unit?: string;
}

/** What falls on the top of the grid and is drawn from it. Each is one number, or one for each time. */
export interface Weather {
  /** When each row begins. It holds until the next. */
  readonly time?: ArrayLike<Time>;
  readonly rain?: NumberOrEach;
  /** Potential evaporation from the soil. */
  readonly evaporation?: NumberOrEach;
  /** Potential transpiration, which needs roots. */
  readonly transpiration?: NumberOrEach;
  /** Their sum, in place of both. `roots.cover` divides it, and without roots it is all evaporation. */
  readonly evapotranspiration?: NumberOrEach;
  /** A depth for each row, such as 'mm', or a rate, such as 'mm/d'; for all, or by column. Default: rates in the case's units. */
  readonly unit?: string | Readonly<Record<string, string>>;
  /** How deep water may stand. Default 0. */
  readonly maxPonding?: number;
  /** The surface dries no further than this head. Default −1,000 m. */
  readonly minHead?: number;
}

/** Uptake after Feddes et al. (1978). Give depth or density. */
export interface Roots {
  /** The roots thin out linearly from the surface to this depth. */
  readonly depth?: number;
  /** For each cell, on any scale. */
  readonly density?: NumberOrEach;
  /**
   * Uptake starts below the first head, is full from the second to the third, and ends at the last. With five, the third
   * holds at a demand of 5 mm/d and the fourth at 1 mm/d. Default: pasture, −10, −25, −200, −800 and −8,000 cm.
   */
  readonly heads?: readonly number[];
  /** Jarvis's ωc: roots make up for stress elsewhere while their mean response is above this. Default 1, never. */
  readonly criticalStress?: number;
  /** The share of evapotranspiration that is transpiration. Default 0.75. */
  readonly cover?: number;
}

/** Layers of uneven thickness, from the bottom up. */
export interface Layers {
  /** Their centers. */
  readonly z: Float64Array;
  readonly thickness: Float64Array;
}

export const BOUNDARY_TYPES = ['closed', 'free-drainage', 'seepage', 'initial-head'] as const;
export type BoundaryType = (typeof BOUNDARY_TYPES)[number];

/** Give one of type, head, waterTable, flux and rain. An array has one number for each cell of the whole side. */
export interface Boundary extends Region {
  readonly type?: BoundaryType;
  /** Pressure head on the face. */
  readonly head?: NumberOrEach | Schedule;
  /** The elevation of standing water outside. Above it, water may seep out. The bottom takes its suction. */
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
  readonly start?: Time;
  readonly end?: Time;
}

/** Water put in at a point, evenly from start to end. Give volume or rate (volume per time). Negative takes water out. */
export interface Injection {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly start?: Time;
  readonly end?: Time;
  readonly volume?: number;
  readonly rate?: number;
}

/** Measured moisture, one element for each reading. */
export interface Observations {
  /** Default: readings with the same x and y are in one borehole. */
  readonly hole?: ArrayLike<string | number>;
  readonly time: TimeColumn;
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
    /** The thickness of each layer, from the bottom up. `size` then has only x and y. */
    readonly layers?: ArrayLike<number>;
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
  /** On the top, under any boundary that is named there. */
  readonly weather?: Weather;
  readonly roots?: Roots;
  readonly injections?: readonly Injection[];
  /** What a plume is measured against: a 'twin' run without the injections (the default), or the 'initial' moisture. */
  readonly baseline?: 'twin' | 'initial';
  /** The date of time 0. Default: the first date of the weather or of a schedule. */
  readonly start?: string | Date;
  /** Needed only beside dates, a `unit`, and the defaults of weather and roots. */
  readonly units?: Units;
  /** When to give output, as numbers or dates in ascending order. The run goes from 0 to the last. */
  readonly times: ArrayLike<Time>;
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
  /** False leaves head, theta and gain empty in the result, though not for `onOutput`. */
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
  /** Taken up by roots. */
  transpiration: number;
  storageChange: number;
  /** storageChange − (inflow − outflow + injected − transpiration) */
  error: number;
  /** The error's size over the most of: the water that came in, that went out, and that changed cells. */
  relativeError: number;
  /** All the rain that fell, and all that evaporated from it and from the soil. */
  rain: number;
  evaporation: number;
  /** Rain that stands on the surface, and that ran off. Neither has entered the soil. */
  ponded: number;
  runoff: number;
}

export interface FlowOutput {
  time: number;
  /** Pressure head and moisture of each cell. */
  head: Float64Array;
  theta: Float64Array;
  /** Only with injections: the moisture gained over the case's baseline. */
  gain?: Float64Array;
  balance: MassBalance;
  /** Of `gain` or, without injections, of the moisture gained since time 0. */
  moments: PlumeMoments;
}

/** Depths of water, as means over the grid's area, for the period that ends at each time. */
export interface FlowSeries {
  /** Each output, observation, row of weather and change of a boundary or an injection. */
  time: Float64Array;
  rain: Float64Array;
  runoff: Float64Array;
  /** Actual, as is transpiration. */
  evaporation: Float64Array;
  transpiration: Float64Array;
  /** Net flow down through the top, and down through the bottom. */
  infiltration: Float64Array;
  recharge: Float64Array;
  storageChange: Float64Array;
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
  /** The cells' centers, as other functions take them. With uneven layers it has their mean thickness. */
  grid: Grid;
  /** Only with `grid.layers`. */
  layers?: Layers;
  /** Time 0 in ISO form, if the case has dates. */
  start?: string;
  outputs: FlowOutput[];
  series: FlowSeries;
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
