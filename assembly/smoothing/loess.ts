import { BlendedSurface } from './blended-surface';
import { LocalRegression } from './local-regression';

/** A loess surface, direct or blended. */
@final
export class Loess {
  private readonly blended: BlendedSurface | null;

  constructor(
    public regression: LocalRegression,
    blend: bool,
  ) {
    this.blended = blend ? new BlendedSurface(regression) : null;
  }

  valueAt(x: f64, y: f64, z: f64): f64 {
    this.regression.moveTo(x, y, z);
    return this.evaluate();
  }

  /** The surface's value at the place that the regression was last moved to. */
  evaluate(): f64 {
    const blended = this.blended;
    return blended ? blended.evaluate() : this.regression.fit();
  }

  /** Like `deficient`, this describes the value that was computed last. */
  unitVariance(): f64 {
    const blended = this.blended;
    return blended ? blended.unitVariance : this.regression.unitVariance();
  }

  deficient(): bool {
    const blended = this.blended;
    return blended ? blended.deficient : this.regression.deficient;
  }
}
