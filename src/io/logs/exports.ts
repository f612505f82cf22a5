export { readClassTable } from './class-table.js';
export { soilClassifier, type ClassOptions } from './classify.js';
export { readLogs, type DrillLogs, type ReadLogsOptions } from './read-logs.js';
export { readModflowGrid, toModflowGrid, type ModflowGrid } from './modflow-grid.js';
export { encodeModflow } from './write-modflow.js';
