import { Doubles } from '../memory/arrays';

/** What the curves give for each cell. Slopes are with respect to the unknown. */
@final
export class SoilState {
  readonly head: Doubles;
  readonly headSlope: Doubles;
  /** Conductivity over saturated conductivity. */
  readonly relative: Doubles;
  readonly relativeSlope: Doubles;
  readonly theta: Doubles;
  readonly thetaSlope: Doubles;
  /** The matric flux potential: relative conductivity, integrated over the head from the driest soil up. */
  readonly potential: Doubles;
  readonly potentialSlope: Doubles;

  constructor(count: i32) {
    this.head = Doubles.zeros(count);
    this.headSlope = Doubles.zeros(count);
    this.relative = Doubles.zeros(count);
    this.relativeSlope = Doubles.zeros(count);
    this.theta = Doubles.zeros(count);
    this.thetaSlope = Doubles.zeros(count);
    this.potential = Doubles.zeros(count);
    this.potentialSlope = Doubles.zeros(count);
  }

  /** Copies element `from` of another state, all but the moisture, which no face needs. */
  @inline copyEnd(to: i32, other: SoilState, from: i32): void {
    this.head[to] = other.head[from];
    this.headSlope[to] = other.headSlope[from];
    this.relative[to] = other.relative[from];
    this.relativeSlope[to] = other.relativeSlope[from];
    this.potential[to] = other.potential[from];
    this.potentialSlope[to] = other.potentialSlope[from];
  }
}
