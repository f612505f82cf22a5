export { findColumn, namedColumn } from './find-columns.js';
export { readTable } from './read-table.js';
export type { Band, OutputFile, Results } from './results.js';
export { toPoints, toSamples, type SampleColumns, type TablePoints, type TableSamples } from './samples.js';
export { readText, type FileContent, type ReadOptions } from './source.js';
export type { Table } from './table.js';
export { formatCsv } from './write-csv.js';
export { encodeResults } from './write-results.js';
