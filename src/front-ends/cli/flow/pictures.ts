// A flow run as a figure or a report. This module loads on demand, and aquifold/plot with it.
import type { Grid } from '../../../core/grid.js';
import type { FlowOutput, FlowResult } from '../../../index.js';
import type { OutputFile } from '../../../io/index.js';
import { utf8 } from '../../../io/results.js';
import {
  formatNumber,
  renderReport,
  sliceGrid,
  type Figure,
  type Panel,
  type ReportSection,
} from '../../../plot/index.js';
import { commandLine, printedWarnings } from '../messages.js';
import { extensionOf } from '../output.js';
import { figureFile } from '../pictures.js';
import { momentsFigure, seriesFigure } from './charts.js';
import { centersOf, dateOf, type FlowRun } from './run.js';

const TIMES_DRAWN = 6;
const AXES = ['x', 'y', 'z'] as const;

/** Uneven layers are drawn as so many even ones. */
const ROWS_DRAWN = 400;

const labelOf = (run: FlowRun, { time }: FlowOutput): string =>
  run.start ? dateOf(run, time) : `Time ${formatNumber(time)}`;
const inLength = ({ units }: FlowRun, title: string): { title: string } => ({
  title: units?.length ? `${title} (${units.length})` : title,
});

function profiles(run: FlowRun, outputs: readonly FlowOutput[], axis: number): Panel[] {
  const along = centersOf(run, 0, outputs[0].theta.length)[axis];
  const values = {
    theta: { title: 'Moisture' },
    head: inLength(run, 'Pressure head'),
    gain: { title: 'Moisture gained' },
  };
  const keys = (['theta', 'head', 'gain'] as const).filter((key) => outputs[0][key]);
  return keys.map((key) => {
    const [value, place] = [values[key], inLength(run, AXES[axis])];
    return {
      ...(axis === 2 ? { x: value, y: place, aspect: 1.1 } : { x: place, y: value }),
      layers: outputs.map((output) => ({
        type: 'line',
        label: labelOf(run, output),
        ...(axis === 2 ? { x: output[key]!, y: along } : { x: along, y: output[key]! }),
      })),
    };
  });
}

/** An upright slice through uneven layers, on rows of one thickness. */
function evenRows(
  { layers }: FlowRun,
  grid: Grid,
  values: ArrayLike<number>,
): { grid: Grid; values: ArrayLike<number> } {
  if (!layers) return { grid, values };
  const [columns, step] = [grid.count[0], (grid.step[1] * grid.count[1]) / ROWS_DRAWN];
  const first = grid.first[1] + (step - grid.step[1]) / 2;
  const rows = Array.from({ length: ROWS_DRAWN }, (_, row) =>
    layers.z.findIndex((z, k) => first + row * step <= z + layers.thickness[k] / 2),
  );
  return {
    grid: { first: [grid.first[0], first], step: [grid.step[0], step], count: [columns, ROWS_DRAWN] },
    values: rows.flatMap((layer) => Array.from({ length: columns }, (_, i) => values[layer * columns + i])),
  };
}

/** Cut across the axis with one cell or, in 3-D, across y through the plume. A plume thins out, so each time has its own scale. */
function sections(run: FlowRun, outputs: readonly FlowOutput[]): Panel[] {
  const { grid } = run;
  const cut = grid.count.includes(1) ? grid.count.indexOf(1) : 1;
  const center = outputs.map(({ moments }) => moments.center[AXES[cut]]).find((at) => !Number.isNaN(at));
  const slices = outputs.map(({ theta, gain }) => sliceGrid(grid, gain ?? theta, AXES[cut], center));
  const rangeOf = (values: number[]): number[] => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const shared = rangeOf(slices.flatMap(({ values }) => Array.from(values)));
  const gainScale = (values: ArrayLike<number>): Panel['color'] => {
    const [least, most] = rangeOf(Array.from(values));
    const title = 'Moisture gained';
    if (-least > 0.2 * most)
      return { title, scheme: 'brown-teal', domain: [-1, 1].map((sign) => sign * Math.max(-least, most)) };
    return { title, scheme: 'blues', domain: [0, most || 1] };
  };
  const [across, up] = AXES.filter((_, axis) => axis !== cut);
  return slices.map((slice, index) => ({
    type: 'map',
    title: labelOf(run, outputs[index]),
    subtitle: grid.count[cut] > 1 ? `${AXES[cut]} = ${formatNumber(slice.at)}` : undefined,
    x: inLength(run, across),
    y: inLength(run, up),
    exaggeration: up === 'z' ? 'auto' : undefined,
    color: outputs[0].gain ? gainScale(slice.values) : { title: 'Moisture', scheme: 'blues', domain: shared },
    layers: [
      {
        type: 'raster',
        ...(up === 'z' ? evenRows(run, slice.grid, slice.values) : { grid: slice.grid, values: slice.values }),
      },
    ],
  }));
}

function figureOf(run: FlowRun): Figure {
  const { outputs, grid } = run;
  const shown = Math.min(outputs.length, TIMES_DRAWN);
  const drawn = Array.from(
    { length: shown },
    (_, i) => outputs[outputs.length - 1 - Math.round((i * (outputs.length - 1)) / Math.max(shown - 1, 1))],
  ).reverse();
  const long = [2, 1, 0].filter((axis) => grid.count[axis] > 1);
  return { panels: long.length > 1 ? sections(run, drawn) : profiles(run, drawn, long[0] ?? 2) };
}

function tablesOf({ outputs, comparison }: FlowResult): ReportSection[] {
  const table = (title: string, columns: string[], rows: (string | number)[][]): ReportSection => ({
    title,
    blocks: [{ type: 'table', columns, rows }],
  });
  const parts = [
    table(
      'Mass balance',
      ['Time', 'Inflow', 'Outflow', 'Injected', 'Transpired', 'Stored', 'Ponded', 'Runoff', 'Relative error'],
      outputs.map(({ time, balance: b }) => [
        time,
        b.inflow,
        b.outflow,
        b.injected,
        b.transpiration,
        b.storageChange,
        b.ponded,
        b.runoff,
        b.relativeError,
      ]),
    ),
    table(
      'Moments of the moisture gained',
      ['Time', 'Volume', 'Center x', 'Center y', 'Center z', 'Spread xx', 'Spread yy', 'Spread zz'],
      outputs.map(({ time, moments: { volume, center, spread } }) => [
        time,
        volume,
        center.x,
        center.y,
        center.z,
        spread.xx,
        spread.yy,
        spread.zz,
      ]),
    ),
  ];
  if (!comparison) return parts;
  const rows = [...comparison.holes, { ...comparison, hole: 'All' }].map((row) => [
    row.hole,
    row.count,
    row.rmse,
    row.bias,
    row.correlation,
  ]);
  return [...parts, table('Against the observations', ['Borehole', 'Readings', 'RMSE', 'Bias', 'Correlation'], rows)];
}

const section = (title: string, figure: Figure): ReportSection => ({ title, blocks: [{ type: 'figure', figure }] });

export const drawSeries = (run: FlowRun, name: string): Promise<OutputFile> => figureFile(seriesFigure(run), name);

export const drawMoments = (run: FlowRun, name: string): Promise<OutputFile> => figureFile(momentsFigure(run), name);

export async function drawFlow(result: FlowRun, name: string): Promise<OutputFile> {
  const figure = figureOf(result);
  if (extensionOf(name) !== '.html') return figureFile(figure, name);
  const parts: ReportSection[] = [
    section('Moisture', figure),
    ...(result.bands || (result.outputs[0].gain && result.outputs.length > 1)
      ? [section('Moments', momentsFigure(result))]
      : []),
    ...(result.series.time.length > 1 ? [section('Fluxes', seriesFigure(result))] : []),
    ...tablesOf(result),
  ];
  return {
    name,
    chunks: [
      utf8(renderReport({ title: 'Flow', sections: parts, warnings: printedWarnings(), command: commandLine() })),
    ],
  };
}
