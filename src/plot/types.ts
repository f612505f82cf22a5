// A figure is plain data, so it can be built in a worker and drawn anywhere.
import type { Column } from '../core/columns.js';
import type { Grid } from '../core/grid.js';

/** Numbers, or the names of classes. NaN, null and undefined mean missing. */
export type Values = ArrayLike<number | string | null | undefined>;

export interface Axis {
  /** With its unit: "Depth (m)". */
  readonly title?: string;
  /** Least and greatest value. Default: those of the layers. */
  readonly domain?: readonly number[];
  readonly log?: boolean;
  /** Values are milliseconds since 1970, and are written as dates. */
  readonly dates?: boolean;
  /** Values grow leftward or downward, as depth does. */
  readonly reverse?: boolean;
  /** False leaves out its numbers, where the panel beside it has the same. */
  readonly labels?: boolean;
  /** Names for the positions 0, 1, 2 and so on, in place of numbers. */
  readonly categories?: readonly string[];
}

export type ColorScheme = 'viridis' | 'cividis' | 'magma' | 'blues' | 'oranges' | 'purples' | 'blue-red' | 'brown-teal';

export interface ColorScale {
  readonly title?: string;
  /** Default viridis. */
  readonly scheme?: ColorScheme;
  /**
   * The values at the two ends, or more values that lie evenly along the scale. Values beyond it take the color of its
   * end. Default: the least and greatest of the layers' values.
   */
  readonly domain?: readonly number[];
  /** How values lie between the ends. `auto` is linear unless that would give most values nearly one color. */
  readonly spacing?: 'linear' | 'log' | 'quantile' | 'auto';
  /** Short for `spacing: 'log'`. */
  readonly log?: boolean;
  readonly reverse?: boolean;
  /** Names of classes. A value is then one of these, or a position among them. Default: the names that occur. */
  readonly categories?: readonly string[];
  /**
   * CSS colors, in place of a scheme: one for each category, or two or more to blend. With as many as `domain` has
   * values, each stands at its value, and a repeated value makes a sharp change.
   */
  readonly colors?: readonly string[];
  /** False leaves out the color bar or the list of classes. */
  readonly legend?: boolean;
}

interface Mark {
  /** Its name in the legend. */
  readonly label?: string;
  /** A CSS color. Default: the next of a color-blind-safe set. */
  readonly color?: string;
  readonly opacity?: number;
}

interface Stroke extends Mark {
  readonly width?: number;
  readonly dashed?: boolean;
}

/** The cells of a 2-D grid, on the panel's color scale. */
export interface RasterLayer {
  readonly type: 'raster';
  readonly grid: Grid;
  readonly values: Values;
  readonly opacity?: number;
}

export interface ContoursLayer extends Stroke {
  readonly type: 'contours';
  readonly grid: Grid;
  readonly values: Column;
  /** Default: about eight round values. */
  readonly levels?: readonly number[];
}

export interface PointsLayer extends Mark {
  readonly type: 'points';
  readonly x: Column;
  readonly y: Column;
  /** Colors the points on the panel's scale. */
  readonly values?: Values;
  /** In pixels. Default: smaller as there are more points. */
  readonly radius?: number | Column;
  readonly shape?: 'circle' | 'square' | 'diamond' | 'ring';
  /** Written beside each point. */
  readonly text?: readonly string[];
}

/** A missing value breaks the line. */
export interface LineLayer extends Stroke {
  readonly type: 'line';
  readonly x: Column;
  readonly y: Column;
}

/** The area from `low` to `high`, along either `x` or `y`. */
export interface BandLayer extends Mark {
  readonly type: 'band';
  readonly x?: Column;
  readonly y?: Column;
  readonly low: Column;
  readonly high: Column;
}

/** A filled outline. A missing value starts another ring, and a ring inside a ring is a hole. */
export interface PolygonLayer extends Mark {
  readonly type: 'polygon';
  readonly x: Column;
  readonly y: Column;
  /** Fills the rest of the panel instead. */
  readonly outside?: boolean;
  /** Draws slanted lines in place of a fill, so that the colors below keep their meaning. */
  readonly hatched?: boolean;
}

/** Bars from zero. They lie flat when the y axis has categories. Several layers of bars stand side by side. */
export interface BarsLayer extends Mark {
  readonly type: 'bars';
  readonly x: Column;
  readonly y: Column;
}

/** Upright intervals of a fixed width in pixels, such as those of drill logs. */
export interface IntervalsLayer extends Mark {
  readonly type: 'intervals';
  readonly x: Column;
  readonly low: Column;
  readonly high: Column;
  readonly values?: Values;
  readonly width?: number;
}

/** A line across the panel, at `x` or at `y`. */
export interface RuleLayer extends Stroke {
  readonly type: 'rule';
  readonly x?: number;
  readonly y?: number;
}

/** Each text is centered above its place. One that would cover an earlier one is left out. */
export interface TextLayer extends Mark {
  readonly type: 'text';
  readonly x: Column;
  readonly y: Column;
  readonly text: readonly string[];
}

export type Layer =
  | RasterLayer
  | ContoursLayer
  | PointsLayer
  | LineLayer
  | BandLayer
  | PolygonLayer
  | BarsLayer
  | IntervalsLayer
  | RuleLayer
  | TextLayer;

export interface Panel {
  /** A map draws both axes to one scale. Default chart. */
  readonly type?: 'map' | 'chart';
  readonly title?: string;
  readonly subtitle?: string;
  readonly x?: Axis;
  readonly y?: Axis;
  readonly color?: ColorScale;
  /** Later layers lie on top. */
  readonly layers: readonly Layer[];
  /** For a map: x and y are longitude and latitude. */
  readonly geographic?: boolean;
  /** For a map that is a vertical section: how much y is stretched. `auto` picks a round factor. */
  readonly exaggeration?: number | 'auto';
  /** For a chart: its height ÷ its width. Default 0.68. */
  readonly aspect?: number;
}

export interface Figure {
  readonly title?: string;
  readonly subtitle?: string;
  readonly panels: readonly Panel[];
  /** Panels in a row. Default: by their number and shape. */
  readonly columns?: number;
  /** Whether the panels of a row show one place on the same axes. What they share is then drawn once. */
  readonly linked?: boolean;
  /** Of three linked panels without `columns`, draws the first large and the others small, if their shape allows. */
  readonly lead?: boolean;
  /** The most pixels that the figure may take across. */
  readonly width?: number;
}
