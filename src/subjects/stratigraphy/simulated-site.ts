import type { Layers, Levels } from '../../../bindings/stratigraphy.js';
import type { Area } from './by-column.js';
import type { SurfaceState } from './surfaces.js';

export interface SimulatedSite extends Area {
  /** Class number `classCount`, if they have it, is bedrock. */
  readonly layers: Layers;
  readonly classCount: number;
  readonly levels: Levels;
  /** Of the curves of the classes' proportions against depth or elevation. */
  readonly bandwidth: number;
  readonly rock?: SurfaceState | null;
}
