export { flow } from './flow.js';
export { plumeMoments, type PlumeMoments } from './moments.js';
export type { FlowCase, FlowOptions, FlowOutput, FlowResult, FlowSeries, MassBalance } from './types.js';
