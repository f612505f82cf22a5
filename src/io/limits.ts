// What the readers refuse. docs/reference/limits.md lists the same numbers.
import { AquifoldError, withCommas } from '../core/errors.js';

/** Just under the longest string that V8 can hold. */
export const MAX_FILE_BYTES = 500_000_000;
export const MAX_ROWS = 10_000_000;
export const MAX_COLUMNS = 16_384;
/** Rows times columns. */
export const MAX_VALUES = 250_000_000;
/** Cells times bands. */
export const MAX_RASTER_VALUES = 200_000_000;
/** With the axes, these still fit the columns of a table. */
export const MAX_BANDS = 16_000;
/** Formats whose parser holds the whole file as objects. */
export const MAX_JSON_BYTES = 200_000_000;
export const MAX_KML_CHARACTERS = 50_000_000;
export const MAX_UNZIPPED_BYTES = 400_000_000;
export const MAX_WORKBOOK_CELLS = 50_000_000;
export const MAX_JSON_NESTING = 64;
export const MAX_CONTOUR_CELLS = 25_000_000;
export const MAX_LEVELS = 1000;

export function checkLimit(name: string, found: number, limit: number, things: string, advice: string): void {
  if (found > limit) {
    throw new AquifoldError(
      'too-large',
      `${name} has more than ${withCommas(limit)} ${things}, which is the limit. ${advice}`,
    );
  }
}
