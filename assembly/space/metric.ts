import { Doubles } from '../memory/arrays';

export const RADIANS_PER_DEGREE: f64 = Math.PI / 180;

/** The linear map under which an anisotropy's ellipsoid becomes a sphere with the radius of its major axis. */
@final
export class Metric {
  /** Three rows: the major, minor and vertical axes, each divided by its ratio. */
  readonly rows: Doubles;
  readonly isotropic: bool;

  /** GSLIB's angles, in degrees, and ratios of the other axes to the major one. */
  constructor(azimuth: f64, dip: f64, plunge: f64, ratio: f64, verticalRatio: f64) {
    const rows = Doubles.zeros(9);
    this.rows = rows;
    this.isotropic = ratio == 1 && verticalRatio == 1;
    if (this.isotropic) for (let axis = 0; axis < 3; axis++) rows[4 * axis] = 1;
    else this.rotateAndScale(azimuth, dip, plunge, ratio, verticalRatio);
  }

  private rotateAndScale(azimuth: f64, dip: f64, plunge: f64, ratio: f64, verticalRatio: f64): void {
    const rows = this.rows;
    const east = Math.sin(azimuth * RADIANS_PER_DEGREE),
      north = Math.cos(azimuth * RADIANS_PER_DEGREE);
    const rise = Math.sin(dip * RADIANS_PER_DEGREE),
      run = Math.cos(dip * RADIANS_PER_DEGREE);
    const rolled = Math.sin(plunge * RADIANS_PER_DEGREE),
      level = Math.cos(plunge * RADIANS_PER_DEGREE);
    rows[0] = run * east;
    rows[1] = run * north;
    rows[2] = rise;
    // Before the plunge, the minor axis is (−north, east, 0) and the third is (−rise·east, −rise·north, run).
    rows[3] = (-level * north - rolled * rise * east) / ratio;
    rows[4] = (level * east - rolled * rise * north) / ratio;
    rows[5] = (rolled * run) / ratio;
    rows[6] = (rolled * north - level * rise * east) / verticalRatio;
    rows[7] = (-rolled * east - level * rise * north) / verticalRatio;
    rows[8] = (level * run) / verticalRatio;
  }

  static euclidean(): Metric {
    return new Metric(0, 0, 0, 1, 1);
  }

  /** From the five constructor arguments in a row. */
  static from(anisotropy: Doubles): Metric {
    return new Metric(anisotropy[0], anisotropy[1], anisotropy[2], anisotropy[3], anisotropy[4]);
  }

  /** One coordinate of the mapped vector. */
  @inline along(axis: i32, x: f64, y: f64, z: f64): f64 {
    const row = this.rows.from(3 * axis);
    return row[0] * x + row[1] * y + row[2] * z;
  }
}
