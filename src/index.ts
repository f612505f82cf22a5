export type { Anisotropy } from './core/anisotropy.js';
export type { BarrierOptions } from './core/barriers.js';
export type { Column } from './core/columns.js';
export { AquifoldError, type ErrorCode } from './core/errors.js';
export { gridAround, type Grid, type GridOptions } from './core/grid.js';
export type { Mask } from './core/mask.js';
export type { Estimator, Model, ModelData, Prediction, PredictOptions } from './core/model.js';
export type { NeighborhoodOptions } from './core/neighborhood.js';
export type { AnyPlace, AnyTargets, AtPlace } from './core/places.js';
export type { ProgressOptions } from './core/progress.js';
export type { Records } from './core/records.js';
export type { Points, Samples } from './core/samples.js';
export type { Targets } from './core/targets.js';
export type { Warning } from './core/warnings.js';
export { idw, type IdwModel, type IdwOptions } from './subjects/idw/idw.js';
export { interpolate, type InterpolateOptions } from './subjects/interpolate/interpolate.js';
export { loadKrigingModel } from './subjects/saved/load-kriging-model.js';
export { loadModel, type AnyModel } from './subjects/saved/load-model.js';
export { compareLoess, type CompareLoessOptions, type LoessComparison } from './subjects/smoothing/compare-loess.js';
export {
  kernelIntensity,
  type KernelIntensity,
  type KernelIntensityOptions,
} from './subjects/smoothing/kernel-intensity.js';
export { loess, type LoessModel, type LoessOptions, type LoessPrediction } from './subjects/smoothing/loess.js';
export type { RbfOptions } from './subjects/rbf/options.js';
export { rbf, type RbfModel } from './subjects/rbf/rbf.js';
export { compareMethods, type Comparison, type ComparisonOptions } from './subjects/validation/compare-methods.js';
export {
  crossValidate,
  type ClassValidation,
  type CrossValidation,
  type CrossValidationOptions,
} from './subjects/validation/cross-validate.js';
export {
  areaStatistics,
  type AreaOptions,
  type AreaStatistics,
  type UncertainQuantity,
} from './subjects/areas/area-statistics.js';
export type { Block } from './subjects/kriging/block.js';
export { kriging } from './subjects/kriging/kriging.js';
export type { KrigingModel } from './subjects/kriging/model.js';
export type { KrigingOptions } from './subjects/kriging/options.js';
export type { KrigingPrediction, KrigingPredictOptions } from './subjects/kriging/predict.js';
export { fitVariogram, type FitOptions, type VariogramFit } from './subjects/variogram/fit-variogram.js';
export {
  sampleVariogram,
  type Direction,
  type SampleVariogram,
  type SampleVariogramOptions,
} from './subjects/variogram/sample-variogram.js';
export type { Structure, StructureTemplate, Variogram, VariogramTemplate } from './subjects/variogram/types.js';
export { formatVariogram, parseVariogram, semivariance } from './subjects/variogram/variogram.js';
export type { ClassPrediction, ClassSamples } from './core/classes.js';
export type { NeuralSamples, NeuralTargets } from './subjects/counterprop/inputs.js';
export {
  neuralKriging,
  type NeuralKrigingModel,
  type NeuralKrigingOptions,
  type NeuralPrediction,
} from './subjects/counterprop/neural-kriging.js';
export { decluster, type Declustering, type DeclusterOptions } from './subjects/histogram/decluster.js';
export { simulate, type Simulation, type SimulationOptions } from './subjects/simulation/simulate.js';
export type { EnsembleSummary, Summarizer, SummaryOptions } from './subjects/simulation/summary.js';
export { suggestSamples, type SuggestionOptions, type Suggestions } from './subjects/sampling/suggest.js';
export { cokriging, type CokrigingModel } from './subjects/cokriging/cokriging.js';
export type { CokrigingOptions } from './subjects/cokriging/options.js';
export {
  compositionalKriging,
  type CompositionModel,
  type CompositionOptions,
  type CompositionPrediction,
  type CompositionSamples,
} from './subjects/cokriging/composition.js';
export { formatCoregionalization, type Coregionalization } from './subjects/cokriging/coregionalization.js';
export {
  boreholeVariogram,
  crossVariogram,
  type BoreholeVariogramOptions,
  type CrossVariogramOptions,
} from './subjects/cokriging/cross-variogram.js';
export {
  indicatorKriging,
  type IndicatorKrigingModel,
  type IndicatorKrigingOptions,
  type IndicatorPrediction,
} from './subjects/indicator/indicator-kriging.js';
export * from './subjects/soil/exports.js';
export * from './subjects/flow/exports.js';
export * from './subjects/stratigraphy/exports.js';
