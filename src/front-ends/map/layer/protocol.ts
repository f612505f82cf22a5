// What a page and its workers say to each other. A worker has one request at a time.
import type { ErrorCode } from '../../../core/errors.js';
import type { ModelSites } from '../../../core/model-sites.js';
import type { ModelData } from '../../../core/model.js';
import type { ReadSamples } from '../../../core/record-samples.js';
import type { TileAddress } from '../mercator.js';
import type { Placement } from '../placement.js';
import type { Appearance } from '../surface.js';
import type { ViewOptions } from '../view.js';

export type SavedModel = ModelData | Uint8Array | ArrayBuffer;

/** All that a worker needs to draw tiles. It is sent once to each. */
export interface Scene {
  readonly model: ModelData;
  readonly placement: Placement;
  readonly view: Omit<ViewOptions, 'crs'>;
  readonly appearance?: Appearance;
}

export interface Fitted {
  readonly model: ModelData;
  readonly sites: ModelSites;
}

/** The model's results at one place, each as a single value. */
export interface PlaceResults {
  readonly estimate?: number;
  readonly variance?: number;
  /** The central 90% of the value's distribution, if the model has one. */
  readonly interval?: readonly number[];
  readonly class?: string | null;
  readonly sureness?: number;
  /** What the map shows there: a number, or the name of a class. */
  readonly value: number | string;
}

export interface Jobs {
  fit(read: ReadSamples, options: object): Fitted;
  load(saved: SavedModel): Fitted;
  appearance(): Appearance;
  tile(address: TileAddress): Uint8Array;
  /** `place` is in the model's own coordinates, and u and v are the same place in the world. Null where it is clear. */
  at(place: number[], u: number, v: number): PlaceResults | null;
}

export interface Request {
  readonly job: keyof Jobs;
  readonly given: unknown[];
  readonly scene?: Scene;
}

export type Reply = { readonly result: unknown } | { readonly code: ErrorCode; readonly message: string };
