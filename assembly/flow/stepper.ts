// Chooses the time steps, and keeps the totals of what crossed the boundaries.
import { Doubles } from '../memory/arrays';
import { TOTALS } from './boundary';
import { Newton } from './newton';
import { Store } from './store';

// bindings/flow.ts numbers these alike.
const ARRIVED = 0;
const UNDER_WAY = 1;
const STUCK = 2;

/** Changes of moisture well below this are too small to shorten a step. */
const SMALL_CHANGE: f64 = 0.005;
const LEAST_IDLE = 8;
/** After this many failures of Newton's method, the run must have made some way toward its next stop. */
const FAILURES_PER_CHECK = 50;


@final
export class Stepper {
  /** Time since the last stop, kept apart so that a short step is not lost in a long run's round-off. */
  elapsed: f64 = 0;
  steps: f64 = 0;
  repeatedSteps: f64 = 0;
  /** In cell volumes. */
  readonly totals: Store = new Store(TOTALS);
  /** Set when a boundary or an injection changes, so that the last step's rates are not carried on. */
  changed: bool = true;

  private readonly nextTotals: Doubles = Doubles.zeros(TOTALS);
  /** The unknowns after the last step, and after the one before. */
  private readonly latest: Doubles;
  private readonly earlier: Doubles;
  private lastStep: f64 = Infinity;
  private proposal: f64 = Infinity;
  /** What the first step after a change should have been, last time. */
  private opening: f64 = Infinity;
  private resolved: bool = false;
  private maxIdle: i32 = LEAST_IDLE;
  private failures: i32 = 0;
  private elapsedAtCheck: f64 = 0;

  constructor(
    readonly newton: Newton,
    head: Doubles,
    private readonly tolerance: f64,
    private readonly maxStep: f64,
  ) {
    const count = newton.count;
    for (let i = 0; i < count; i++) newton.unknowns[i] = newton.soil.unknownAtHead(i, head[i]);
    newton.soil.evaluate(newton.unknowns, 0, count, newton.state);
    newton.moisture.amount.copy(newton.state.theta, count);
    this.latest = newton.unknowns.clone(count);
    this.earlier = newton.unknowns.clone(count);
  }

  /** Starts Newton's method from where unsaturated cells were heading. */
  private guess(ratio: f64): void {
    const unknowns = this.newton.unknowns;
    for (let i = 0, count = this.newton.count; i < count; i++) {
      const u = this.latest[i];
      const trend = ratio * (u - this.earlier[i]);
      unknowns[i] = abs(trend) < -0.3 * u ? u + trend : u;
    }
  }

  /** The step's error over what is allowed: from how much the rates changed, against how large they are. */
  private errorOf(store: Store, next: Doubles, step: f64): f64 {
    store.measure(next, step);
    return store.surprise / (this.tolerance * (store.change + SMALL_CHANGE));
  }

  /** Tries a step, and proposes the next try. False if Newton's method failed. */
  private attempt(step: f64, shortest: f64): bool {
    const newton = this.newton;
    const boundary = newton.boundary;
    const ratio = this.changed ? 0 : step / this.lastStep;
    // Second order would overshoot where the steps are too long to follow the rates.
    let blended = ratio > 3 || !this.resolved ? 0 : (step * ratio) / (1 + 2 * ratio);
    blended = newton.moisture.timeWithin(newton.soil.thetaR, newton.soil.thetaS, blended);
    blended = boundary.ponds.timeWithin(boundary.noPond, boundary.deepestPond, blended);
    newton.moisture.begin(blended);
    boundary.ponds.begin(blended);
    this.totals.begin(blended);
    this.guess(ratio);

    const idle = newton.solve(step - blended, this.maxIdle);
    // Near saturation a shorter step may be no easier, so each failure also buys more iterations.
    this.maxIdle = idle < 0 ? min(2 * this.maxIdle, 64) : max(this.maxIdle >> 1, LEAST_IDLE);
    if (idle < 0) {
      this.proposal = step / 4;
      this.repeatedSteps++;
      return false;
    }
    const error = max(
      this.errorOf(newton.moisture, newton.state.theta, step),
      this.errorOf(boundary.ponds, boundary.nextPond, step),
    );
    if (error > 2 && step > 16 * shortest) {
      // The error levels off for steps that are far too long, so the change itself is a guide too.
      const most = max(newton.moisture.surprise, boundary.ponds.surprise);
      this.proposal = step * (this.changed ? max(0.01, (this.tolerance * SMALL_CHANGE) / most) : 0.8 / error);
      this.repeatedSteps++;
      return true;
    }

    for (let i = 0; i < TOTALS; i++) this.nextTotals[i] = this.totals.base[i] + (step - blended) * newton.rates[i];
    this.totals.accept(this.nextTotals, step);
    newton.moisture.accept(newton.state.theta, step);
    boundary.ponds.accept(boundary.nextPond, step);
    this.earlier.copy(this.latest, newton.count);
    this.latest.copy(newton.unknowns, newton.count);
    const growth = min<f64>(idle > 4 ? 1 : 2, max(1 / sqrt(error), 0.5));
    // A step that was cut short to land on a stop says little against the longer one.
    if (growth < 2 || 2 * step > this.proposal) this.proposal = step * growth;
    if (this.changed) this.opening = 2 * this.proposal;
    this.changed = false;
    this.resolved = newton.moisture.surprise <= 0.5 * newton.moisture.change + 1e-12;
    this.lastStep = step;
    this.elapsed += step;
    this.steps++;
    return true;
  }

  /** Makes up to `attempts` steps toward the stop that lies `span` after the last. */
  advance(span: f64, attempts: i32): i32 {
    for (; attempts > 0; attempts--) {
      const remaining = span - this.elapsed;
      const shortest = max(1e-15 * this.elapsed, 1e-30 * span);
      let step = min(min(max(this.proposal, shortest), this.maxStep), this.changed ? this.opening : Infinity);
      const lands = step >= remaining * (1 - 1e-9);
      step = lands ? remaining : min(step, remaining / 2);
      const steps = this.steps;
      if (!this.attempt(step, shortest)) {
        if (step <= shortest) return STUCK;
        if (++this.failures % FAILURES_PER_CHECK == 0) {
          if (this.elapsed - this.elapsedAtCheck < 1e-4 * span) return STUCK;
          this.elapsedAtCheck = this.elapsed;
        }
      } else if (lands && this.steps > steps) {
        this.elapsed = this.elapsedAtCheck = 0;
        this.failures = 0;
        return ARRIVED;
      }
    }
    return UNDER_WAY;
  }
}
