export { logPlanPanel } from './plans.js';
export { logFigure, logReport } from './report.js';
export type { LogResults } from './results.js';
export type { SectionLine } from './section-lines.js';
export { logSectionPanel } from './sections.js';
export type { LogSite } from './site.js';
export { logStripPanel } from './strips.js';
