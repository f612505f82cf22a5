export type { Anisotropy } from './core/anisotropy.js';
export type { Column } from './core/columns.js';
export { AquifoldError, type ErrorCode } from './core/errors.js';
export { gridAround, type Grid, type GridOptions } from './core/grid.js';
export type { Mask } from './core/mask.js';
export type { Estimator, Model, ModelData, Prediction, PredictOptions } from './core/model.js';
export type { NeighborhoodOptions } from './core/neighborhood.js';
export type { ProgressOptions } from './core/progress.js';
export type { Points, Samples } from './core/samples.js';
export type { Targets } from './core/targets.js';
export type { Warning } from './core/warnings.js';
export { idw, type IdwModel, type IdwOptions } from './idw/idw.js';
export { loadModel, type AnyModel } from './saved/load-model.js';
export { compareLoess, type CompareLoessOptions, type LoessComparison } from './smoothing/compare-loess.js';
export { kernelIntensity, type KernelIntensity, type KernelIntensityOptions } from './smoothing/kernel-intensity.js';
export { loess, type LoessModel, type LoessOptions, type LoessPrediction } from './smoothing/loess.js';
export { rbf, type RbfModel, type RbfOptions } from './rbf/rbf.js';
export { compareMethods, type Comparison, type ComparisonOptions } from './validation/compare-methods.js';
export type { CellProperties, IntervalChances } from './stratigraphy/answers.js';
export type { DrillLog, LogInterval } from './stratigraphy/drill-log.js';
export { logTransitions, type LogTransitions, type TransitionOptions } from './stratigraphy/log-transitions.js';
export type { StratigraphyOptions } from './stratigraphy/options.js';
export type { Profile } from './stratigraphy/profiles.js';
export { smoothLog, type SmoothedLog, type SmoothLogOptions } from './stratigraphy/smooth-log.js';
export { stratigraphy, type StratigraphyModel } from './stratigraphy/stratigraphy.js';
export {
  validateStratigraphy,
  type StratigraphyValidation,
  type StratigraphyValidationOptions,
} from './stratigraphy/validate.js';
export {
  crossValidate,
  type ClassValidation,
  type CrossValidation,
  type CrossValidationOptions,
} from './validation/cross-validate.js';
export type { Block } from './kriging/block.js';
export { kriging, type KrigingModel, type KrigingOptions } from './kriging/kriging.js';
export type { KrigingPrediction, KrigingPredictOptions } from './kriging/predict.js';
export { fitVariogram, type FitOptions, type VariogramFit } from './variogram/fit-variogram.js';
export {
  sampleVariogram,
  type Direction,
  type SampleVariogram,
  type SampleVariogramOptions,
} from './variogram/sample-variogram.js';
export type { Structure, StructureTemplate, Variogram, VariogramTemplate } from './variogram/types.js';
export { formatVariogram, parseVariogram, semivariance } from './variogram/variogram.js';
export type { ClassPrediction, ClassSamples } from './core/classes.js';
export type { NeuralSamples, NeuralTargets } from './counterprop/inputs.js';
export {
  neuralKriging,
  type NeuralKrigingModel,
  type NeuralKrigingOptions,
  type NeuralPrediction,
} from './counterprop/neural-kriging.js';
export { decluster, type Declustering, type DeclusterOptions } from './simulation/decluster.js';
export { simulate, type Simulation, type SimulationOptions } from './simulation/simulate.js';
export type { EnsembleSummary, Summarizer, SummaryOptions } from './simulation/summary.js';
export { suggestSamples, type SuggestionOptions, type Suggestions } from './sampling/suggest.js';
export { soilCurves, soilHead, type SoilCurves } from './soil/curves.js';
export { fitSoilCurves, type CurveFit, type CurveFitOptions, type CurvePoints } from './soil/fit-curves.js';
export type { Soil } from './soil/parameters.js';
export {
  pedotransfer,
  type PedotransferModel,
  type SoilPrediction,
  type SoilPredictOptions,
} from './soil/pedotransfer.js';
export { sweepPedotransfer, type Sweep, type SweepOptions } from './soil/sweep.js';
export { normalizeTexture } from './soil/texture.js';
export type { PedotransferOptions, SoilSamples } from './soil/training-plan.js';
export { flow } from './flow/flow.js';
export { plumeMoments, type PlumeMoments } from './flow/moments.js';
export type { FlowCase, FlowOptions, FlowOutput, FlowResult, MassBalance } from './flow/types.js';
export { cokriging, type CokrigingModel, type CokrigingOptions } from './cokriging/cokriging.js';
export {
  compositionalKriging,
  type CompositionModel,
  type CompositionOptions,
  type CompositionPrediction,
  type CompositionSamples,
} from './cokriging/composition.js';
export { formatCoregionalization, type Coregionalization } from './cokriging/coregionalization.js';
export {
  boreholeVariogram,
  crossVariogram,
  type BoreholeVariogramOptions,
  type CrossVariogramOptions,
} from './cokriging/cross-variogram.js';
export {
  indicatorKriging,
  type IndicatorKrigingModel,
  type IndicatorKrigingOptions,
  type IndicatorPrediction,
} from './indicator/indicator-kriging.js';
