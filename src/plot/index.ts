export {
  validationPanel,
  variogramPanel,
  type ValidationChart,
  type VariogramChart,
  type VariogramSeries,
} from './charts.js';
export { estimateReport, type EstimateResults } from './estimate-report.js';
export { estimateFigure, type EstimatePicture } from './estimate.js';
export { fieldPanels, type Field } from './fields.js';
export { mPlotPanel } from './m-plot.js';
export { renderPng, type PngOptions } from './png.js';
export { renderReport, type Report, type ReportBlock, type ReportSection } from './report.js';
export { sliceGrid, type Slice } from './slices.js';
export { renderSvg } from './svg.js';
export type { Axis, ColorScale, ColorScheme, Figure, Layer, Panel } from './types.js';
export { formatNumber } from './ticks.js';
export { variogramChart } from './variogram-chart.js';
export * from './logs/exports.js';
