export { logFencePanel } from './fence.js';
export { logFigure } from './figure.js';
export { logPlanPanel, logSurfacePanel } from './plans.js';
export { logReport } from './report.js';
export type { LogResults } from './results.js';
export type { SectionLine } from './section-lines.js';
export { logSectionPanel } from './sections.js';
export type { LogSite } from './site.js';
export { logStripPanel } from './strips.js';
