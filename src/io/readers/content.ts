// What the readers of the formats take and give.
import type { RasterContent } from '../raster.js';
import type { Table } from '../table.js';
import type { Layer } from './layers.js';

export type Content = Table | RasterContent | Layer;
/** What the file is read for, which decides among its layers. */
export type Purpose = 'table' | 'mask' | 'any';
/** With what messages call its format. */
export type Found = [format: string, content: Content];
