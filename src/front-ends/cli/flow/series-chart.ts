// The fluxes of a flow run through time.
import type { Figure, Layer } from '../../../plot/index.js';
import { dateOf, type FlowRun } from './outputs.js';

const FLUXES = {
  rain: { label: 'Rain', color: '#56b4e9' },
  infiltration: { label: 'Infiltration', color: '#56b4e9' },
  runoff: { label: 'Runoff', color: '#cc79a7' },
  evaporation: { label: 'Evaporation', color: '#e69f00' },
  transpiration: { label: 'Transpiration', color: '#009e73' },
  recharge: { label: 'Recharge', color: '#003f7f' },
  storageChange: { label: 'Stored', color: '#777777' },
};
type Flux = keyof typeof FLUXES;

export function seriesFigure(run: FlowRun): Figure {
  const { series, units } = run;
  const times = [0, ...series.time];
  const rains = series.rain.some(Boolean) || series.evaporation.some(Boolean);
  const shown = (Object.keys(FLUXES) as Flux[]).filter(
    (key) =>
      key === 'recharge' ||
      (series[key].some((depth) => Math.abs(depth) > 1e-12) && (key !== 'infiltration' || !rains)),
  );
  const rate = (key: Flux): Layer => ({
    type: 'line',
    ...FLUXES[key],
    width: 1,
    x: times.flatMap((time) => [time, time]).slice(1, -1),
    y: Array.from(series[key], (depth, row) => depth / (times[row + 1] - times[row])).flatMap((mean) => [mean, mean]),
  });
  const total = (key: Flux): Layer => {
    let sum = 0;
    return { type: 'line', ...FLUXES[key], x: times, y: [0, ...series[key].map((depth) => (sum += depth))] };
  };
  const timeUnit = units?.time ?? (run.start && 'd');
  const x = { title: `Time${timeUnit ? ` (${timeUnit}${run.start ? ` since ${dateOf(run, 0)}` : ''})` : ''}` };
  const rateAxis = { title: units?.length && timeUnit ? `Rate (${units.length}/${timeUnit})` : 'Rate' };
  const surface = shown.filter((key) => key !== 'recharge' && key !== 'storageChange');
  const panels = [
    { title: 'At the surface', y: rateAxis, layers: surface.map(rate) },
    { title: 'Through the bottom', y: rateAxis, layers: [rate('recharge')] },
    {
      title: 'Since the start',
      y: { title: units?.length ? `Depth (${units.length})` : 'Depth' },
      layers: shown.map(total),
    },
  ];
  return {
    columns: 1,
    panels: panels.filter(({ layers }) => layers.length > 0).map((panel) => ({ ...panel, x, aspect: 0.3 })),
  };
}
