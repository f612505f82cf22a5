export type { CellProperties, IntervalChances } from './answers.js';
export type { DrillLog, LogInterval } from './drill-log.js';
export { logTransitions, type LogTransitions, type TransitionOptions } from './log-transitions.js';
export type { StratigraphyOptions } from './options.js';
export type { Profile } from './profiles.js';
export { smoothLog, type SmoothedLog, type SmoothLogOptions } from './smooth-log.js';
export { stratigraphy, type StratigraphyModel } from './stratigraphy.js';
export { validateStratigraphy, type StratigraphyValidation, type StratigraphyValidationOptions } from './validate.js';
