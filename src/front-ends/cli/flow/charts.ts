// The fluxes and the plume of a flow run through time.
import type { Figure, Layer } from '../../../plot/index.js';
import { dateOf, MEASURES, type FlowRun } from './run.js';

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

const timeUnitOf = ({ units, start }: FlowRun): string | undefined => units?.time ?? (start && 'd');

function timeAxis(run: FlowRun): { title: string } {
  const unit = timeUnitOf(run);
  return { title: `Time${unit ? ` (${unit}${run.start ? ` since ${dateOf(run, 0)}` : ''})` : ''}` };
}

export function momentsFigure(run: FlowRun): Figure {
  const { outputs, bands, grid, units } = run;
  const x = outputs.map(({ time }) => time);
  const isFlat = (key: string): boolean => /^[xyz]+$/.test(key) && grid.count['xyz'.indexOf(key[0])] === 1;
  const panels = Object.entries(MEASURES)
    .filter(([key, { valueOf }]) => !isFlat(key) && outputs.some((output) => Math.abs(valueOf(output)) > 0))
    .map(([key, { title, power, valueOf }]) => {
      const y = outputs.map(valueOf);
      const band: Layer[] = bands
        ? [{ type: 'band', label: '80% band', color: '#999999', x, low: bands[key].low, high: bands[key].high }]
        : [];
      // Without the zero, a volume that stays constant would show only its round-off.
      const zero: Layer[] = power === 3 ? [{ type: 'line', x, y: x.map(() => 0), opacity: 0, color: '#ffffff' }] : [];
      const estimate = { x, y, color: '#0072b2' };
      return {
        title: units?.length ? `${title} (${units.length}${['', '²', '³'][power - 1]})` : title,
        x: timeAxis(run),
        layers: [
          ...zero,
          ...band,
          { type: 'line', ...estimate, label: bands && 'Best estimate' },
          { type: 'points', ...estimate },
        ] as Layer[],
      };
    });
  return {
    subtitle: bands && `Bands from ${bands.realizations} simulated sites`,
    panels: panels.length > 0 ? panels : [{ x: timeAxis(run), layers: [] }],
  };
}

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
  const [timeUnit, x] = [timeUnitOf(run), timeAxis(run)];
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
