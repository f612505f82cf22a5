// Chooses the time steps, and keeps the totals of what crossed the boundaries.
import { Doubles } from '../memory/arrays';
import { Total } from './boundary';
import { Equations } from './equations';
import { Newton } from './newton';
import { Store } from './store';

export const enum Outcome {
  Arrived,
  UnderWay,
  Stuck,
  /** A forced flux or a pump takes water that the soil cannot give. */
  Overdrawn,
}

export const enum Status {
  /** Since the last stop. */
  Elapsed,
  Steps,
  RepeatedSteps,
  Iterations,
  WorstCell,
  Ponded,
  Count,
}

/** Changes of moisture well below this are too small to shorten a step. */
const SMALL_CHANGE: f64 = 0.005;
const LEAST_STALLS = 8;
/** A cell that a pump has drawn to this |αh| has no more water to give. */
const PUMPED_DRY: f64 = 1e6;
/** After this many failures of Newton's method, the run must have made some way toward its next stop. */
const FAILURES_PER_CHECK = 50;


@final
export class Stepper {
  /** Time since the last stop, kept apart so that a short step is not lost in a long run's round-off. */
  elapsed: f64 = 0;
  steps: f64 = 0;
  repeatedSteps: f64 = 0;
  /** In cell volumes. */
  readonly totals: Store = new Store(Total.Count);
  /** Set when a boundary or an injection changes, so that the last step's rates are not carried on. */
  changed: bool = true;
  /** Whether any injection takes water out. */
  pumping: bool = false;

  readonly newton: Newton;
  private readonly nextTotals: Doubles = Doubles.zeros(Total.Count);
  private lastStep: f64 = Infinity;
  private proposal: f64 = Infinity;
  /** What the first step after a change should have been, last time. */
  private restartStep: f64 = Infinity;
  private resolved: bool = false;
  private maxStalls: i32 = LEAST_STALLS;
  private failures: i32 = 0;
  private elapsedAtCheck: f64 = 0;

  constructor(
    readonly equations: Equations,
    head: Doubles,
    private readonly tolerance: f64,
    private readonly maxStep: f64,
  ) {
    const count = equations.count,
      soil = equations.mesh.soil;
    for (let i = 0; i < count; i++) equations.unknowns[i] = soil.unknownAtHead(i, head[i]);
    soil.evaluate(equations.unknowns, equations.state, 0, count, 0);
    equations.moisture.amount.copy(equations.state.theta, count);
    this.newton = new Newton(equations);
  }

  /** The step's error over what is allowed: from how much the rates changed, against how large they are. */
  private errorOf(store: Store, next: Doubles, most: Doubles, step: f64): f64 {
    // The first step after a change can be of any length, and must not fill cells unnoticed.
    store.measure(next, most, step, !this.changed);
    return store.departure / (this.tolerance * (store.change + SMALL_CHANGE));
  }

  /** Tries a step, and proposes the next try. False if Newton's method failed. */
  private attempt(step: f64, shortest: f64, exact: bool): bool {
    const equations = this.equations;
    const boundary = equations.boundary;
    const ratio = this.changed ? 0 : step / this.lastStep;
    // Second order would overshoot where the steps are too long to follow the rates.
    let blended = ratio > 3 || !this.resolved ? 0 : (step * ratio) / (1 + 2 * ratio);
    blended = equations.moisture.timeWithin(equations.mesh.soil.thetaR, equations.mesh.soil.thetaS, blended);
    blended = boundary.ponds.timeWithin(boundary.noPond, boundary.deepestPond, blended);
    equations.moisture.begin(blended);
    boundary.ponds.begin(blended);
    this.totals.begin(blended);

    const stalls = this.newton.solve(step - blended, ratio, this.maxStalls, exact);
    // Near saturation a shorter step may be no easier, so each failure also buys more iterations.
    this.maxStalls = stalls < 0 ? min(2 * this.maxStalls, 64) : max(this.maxStalls >> 1, LEAST_STALLS);
    if (stalls < 0) {
      this.proposal = step / 4;
      this.repeatedSteps++;
      return false;
    }
    const error = max(
      this.errorOf(equations.moisture, equations.nextMoisture, equations.mesh.soil.thetaS, step),
      this.errorOf(boundary.ponds, boundary.nextPond, boundary.deepestPond, step),
    );
    if (error > 2 && step > 16 * shortest) {
      // The error levels off for steps that are far too long, so the change itself is a guide too.
      const most = max(equations.moisture.departure, boundary.ponds.departure);
      this.proposal = step * (this.changed ? max(0.01, (this.tolerance * SMALL_CHANGE) / most) : 0.8 / error);
      this.repeatedSteps++;
      return true;
    }

    for (let i = 0; i < Total.Count; i++)
      this.nextTotals[i] = this.totals.base[i] + (step - blended) * equations.rates[i];
    this.totals.accept(this.nextTotals, step);
    equations.moisture.accept(equations.nextMoisture, step);
    boundary.ponds.accept(boundary.nextPond, step);
    this.newton.accept();
    const growth = min<f64>(stalls > 4 ? 1 : 2, max(1 / sqrt(error), 0.5));
    // A step that was cut short to land on a stop says little against the longer one.
    if (growth < 2 || 2 * step > this.proposal) this.proposal = step * growth;
    if (this.changed) this.restartStep = 2 * this.proposal;
    this.changed = false;
    this.resolved = equations.moisture.departure <= 0.5 * equations.moisture.change + 1e-12;
    this.lastStep = step;
    this.elapsed += step;
    this.steps++;
    return true;
  }

  /** Whether a forced flux or a pump takes water that the soil cannot give. The cell then becomes the worst. */
  private overdrawn(): bool {
    const equations = this.equations;
    let cell = equations.boundary.overdrawnCell(equations.state);
    for (let i = 0; i < equations.count && this.pumping; i++) {
      if (equations.sources[i] < 0 && equations.state.head[i] * equations.mesh.soil.alpha[i] < -PUMPED_DRY) cell = i;
    }
    if (cell >= 0) equations.worstCell = cell;
    return cell >= 0;
  }

  /** Makes up to `attempts` steps toward the stop that lies `span` after the last. With `exact`, no water is carried there. */
  advance(span: f64, attempts: i32, exact: bool): i32 {
    for (; attempts > 0; attempts--) {
      const remaining = span - this.elapsed;
      const shortest = max(1e-15 * this.elapsed, 1e-30 * span);
      let step = min(min(max(this.proposal, shortest), this.maxStep), this.changed ? this.restartStep : Infinity);
      const lands = step >= remaining * (1 - 1e-9);
      step = lands ? remaining : min(step, remaining / 2);
      const steps = this.steps;
      if (!this.attempt(step, shortest, exact && lands)) {
        if (step <= shortest) return Outcome.Stuck;
        if (++this.failures % FAILURES_PER_CHECK == 0) {
          if (this.elapsed - this.elapsedAtCheck < 1e-4 * span) return Outcome.Stuck;
          this.elapsedAtCheck = this.elapsed;
        }
      } else if (this.steps > steps) {
        if (this.overdrawn()) return Outcome.Overdrawn;
        if (!lands) continue;
        this.elapsed = this.elapsedAtCheck = 0;
        this.failures = 0;
        return Outcome.Arrived;
      }
    }
    return Outcome.UnderWay;
  }
}
