import type { Grid, SmoothLogOptions, StratigraphyModel, StratigraphyValidation, Warning } from '../../index.js';
import type { DrillLogs } from '../../io/index.js';
import type { SectionLine } from './section-lines.js';
import type { LogModel, LogSite } from './site.js';

/** What `readLogs` returns can be spread into this. */
export interface LogResults<Model extends LogModel = StratigraphyModel>
  extends LogSite<Model>, Partial<Pick<DrillLogs, 'descriptions' | 'thickness' | 'problems'>> {
  readonly title?: string;
  /** Default: one that follows the holes if they lie along a route, and otherwise two that cross. */
  readonly sections?: readonly SectionLine[];
  /** Of the plans. Default: four round depths, or elevations if the model works by elevation. */
  readonly depths?: readonly number[];
  /** Of plans, as well as or in place of `depths`. */
  readonly elevations?: readonly number[];
  /** The top and bottom depth of an aquitard, for plans of the windows through it. */
  readonly between?: readonly number[];
  /** With `between`: the `path` that `connectivity` gives, on the plan of its grid. */
  readonly paths?: { readonly grid: Grid; readonly values: Float64Array };
  /** Adds the first section as it is in each of the first four of so many realizations. */
  readonly realizations?: { readonly count: number; readonly seed?: number; readonly range?: number };
  /** Of the profiles beside the logs. */
  readonly smoothing?: SmoothLogOptions;
  readonly validation?: StratigraphyValidation;
  readonly warnings?: readonly Pick<Warning, 'code' | 'message'>[];
  readonly command?: string;
}

export type AnyResults = LogResults<LogModel>;
