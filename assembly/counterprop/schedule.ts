import { Doubles } from '../memory/arrays';

/** Where the hidden units start: anywhere, one at each sample, or near the samples. */
export const enum Start {
  Random,
  Samples,
  Density,
}

/** Where each setting stands in the array that the bindings pass. */
export const enum Setting {
  Start,
  LeastUnits,
  MostUnits,
  Margin,
  KohonenRate,
  GrossbergRate,
  Conscience,
  Epochs,
  Tolerance,
  Honor,
  Winners,
}

/** How a network is trained. */
@final
export class Schedule {
  readonly start: Start;
  readonly leastUnits: i32;
  readonly mostUnits: i32;
  readonly margin: f64;
  readonly kohonenRate: f64;
  readonly grossbergRate: f64;
  readonly conscience: f64;
  readonly epochs: i32;
  readonly tolerance: f64;
  readonly honor: bool;
  readonly winners: i32;

  constructor(settings: Doubles) {
    this.start = <Start>settings[Setting.Start];
    this.leastUnits = <i32>settings[Setting.LeastUnits];
    this.mostUnits = <i32>settings[Setting.MostUnits];
    this.margin = settings[Setting.Margin];
    this.kohonenRate = settings[Setting.KohonenRate];
    this.grossbergRate = settings[Setting.GrossbergRate];
    this.conscience = settings[Setting.Conscience];
    this.epochs = <i32>settings[Setting.Epochs];
    this.tolerance = settings[Setting.Tolerance];
    this.honor = settings[Setting.Honor] != 0;
    this.winners = <i32>settings[Setting.Winners];
  }
}
