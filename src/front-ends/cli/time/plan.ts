// What the parts of the command share of a model with time.
import type { OutputFile } from '../../../io/index.js';
import type { FittedMethod } from '../../shared/report.js';
import type { TimeChoice, Timeline } from '../../shared/times.js';
import type { OutputFlags, TargetFlags } from '../file-flags.js';
import type { SampleFile } from '../input.js';
import type { PredictionFlags } from '../prediction.js';
import type { TargetFile } from '../targets.js';
import type { TileFlags } from '../tiles/output.js';

export type TimeFlags = TargetFlags & OutputFlags & PredictionFlags & TileFlags & TimeChoice & { time?: string };

export interface TimePlan {
  readonly flags: TimeFlags;
  readonly place: TargetFile;
  readonly sampled: Timeline;
  readonly chosen: Timeline;
  /** Where each row of --at has a time of its own. `chosen` is then empty. */
  readonly own?: Float64Array;
  readonly isSeries: boolean;
}

/** What the command knows beside the model, if it has just fitted it. */
export interface Fitting extends FittedMethod {
  readonly file: SampleFile;
  readonly saved: readonly OutputFile[];
}
