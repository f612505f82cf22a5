import type { SmoothLogOptions, StratigraphyValidation, Warning } from '../../index.js';
import type { DrillLogs } from '../../io/index.js';
import type { SectionLine } from './section-lines.js';
import type { LogSite } from './site.js';

/** What `readLogs` returns can be spread into this. */
export interface LogResults extends LogSite, Partial<Pick<DrillLogs, 'descriptions' | 'thickness' | 'problems'>> {
  readonly title?: string;
  /** Default: one that follows the holes if they lie along a route, and otherwise two that cross. */
  readonly sections?: readonly SectionLine[];
  /** Of the plans. Default: four round depths, or elevations if the model works by elevation. */
  readonly depths?: readonly number[];
  /** Of plans, as well as or in place of `depths`. */
  readonly elevations?: readonly number[];
  /** The top and bottom depth of an aquitard. Default: the least conductive part of the site's profile. */
  readonly between?: readonly number[];
  /** Of the profiles beside the logs. */
  readonly smoothing?: SmoothLogOptions;
  readonly validation?: StratigraphyValidation;
  readonly warnings?: readonly Pick<Warning, 'code' | 'message'>[];
  readonly command?: string;
}
