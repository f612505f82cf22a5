export { builtInPedotransfer, type BuiltInOptions, type SoilCores } from './built-in.js';
export { soilCurves, soilHead, type SoilCurves } from './curves.js';
export { fitSoilCurves, type CurveFit, type CurveFitOptions, type CurvePoints } from './fit-curves.js';
export type { Soil } from './parameters.js';
export { pedotransfer, type PedotransferModel, type SoilPrediction, type SoilPredictOptions } from './pedotransfer.js';
export { sweepPedotransfer, type Sweep, type SweepOptions } from './sweep.js';
export { normalizeTexture, usdaTexture } from './texture.js';
export type { PedotransferOptions, SoilSamples } from './training-plan.js';
