export { flow } from './flow.js';
export { plumeMoments } from './moments.js';
export { type PlumeMoments } from './types.js';
export type { FlowCase, FlowOptions, FlowOutput, FlowResult, FlowSeries, MassBalance } from './types.js';
