// A flow run as a figure or a report. This module loads on demand, and aquifold/plot with it.
import { cellCenters } from '../../../core/grid.js';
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

const TIMES_DRAWN = 6;
const AXES = ['x', 'y', 'z'] as const;

const labelOf = ({ time }: FlowOutput): string => `Time ${formatNumber(time)}`;

function profiles({ grid }: FlowResult, outputs: readonly FlowOutput[], axis: number): Panel[] {
  const along = cellCenters(grid, 0, outputs[0].theta.length)[axis];
  return (['theta', 'head'] as const).map((key) => {
    const [value, place] = [{ title: key === 'theta' ? 'Moisture' : 'Pressure head' }, { title: AXES[axis] }];
    return {
      ...(axis === 2 ? { x: value, y: place, aspect: 1.1 } : { x: place, y: value }),
      layers: outputs.map((output) => ({
        type: 'line',
        label: labelOf(output),
        ...(axis === 2 ? { x: output[key], y: along } : { x: along, y: output[key] }),
      })),
    };
  });
}

/** Cut across the axis with one cell or, in 3-D, across y through the plume. */
function sections({ grid }: FlowResult, outputs: readonly FlowOutput[]): Panel[] {
  const cut = grid.count.includes(1) ? grid.count.indexOf(1) : 1;
  const center = outputs.at(-1)!.moments.center[AXES[cut]];
  const slices = outputs.map(({ theta }) =>
    sliceGrid(grid, theta, AXES[cut], Number.isNaN(center) ? undefined : center),
  );
  const all = slices.flatMap(({ values }) => Array.from(values));
  const domain = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const [across, up] = AXES.filter((_, axis) => axis !== cut);
  return slices.map((slice, index) => ({
    type: 'map',
    title: labelOf(outputs[index]),
    subtitle: grid.count[cut] > 1 ? `${AXES[cut]} = ${formatNumber(slice.at)}` : undefined,
    x: { title: across },
    y: { title: up },
    exaggeration: up === 'z' ? 'auto' : undefined,
    color: { title: 'Moisture', scheme: 'blues', domain },
    layers: [{ type: 'raster', grid: slice.grid, values: slice.values }],
  }));
}

function figureOf(result: FlowResult): Figure {
  const { outputs, grid } = result;
  const shown = Math.min(outputs.length, TIMES_DRAWN);
  const drawn = Array.from(
    { length: shown },
    (_, i) => outputs[outputs.length - 1 - Math.round((i * (outputs.length - 1)) / Math.max(shown - 1, 1))],
  ).reverse();
  const long = [2, 1, 0].filter((axis) => grid.count[axis] > 1);
  return { panels: long.length > 1 ? sections(result, drawn) : profiles(result, drawn, long[0] ?? 2) };
}

function tablesOf({ outputs, comparison }: FlowResult): ReportSection[] {
  const table = (title: string, columns: string[], rows: (string | number)[][]): ReportSection => ({
    title,
    blocks: [{ type: 'table', columns, rows }],
  });
  const parts = [
    table(
      'Mass balance',
      ['Time', 'Inflow', 'Outflow', 'Injected', 'Stored', 'Ponded', 'Runoff', 'Relative error'],
      outputs.map(({ time, balance: b }) => [
        time,
        b.inflow,
        b.outflow,
        b.injected,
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

export async function drawFlow(result: FlowResult, name: string): Promise<OutputFile> {
  const figure = figureOf(result);
  if (extensionOf(name) !== '.html') return figureFile(figure, name);
  const parts: ReportSection[] = [{ title: 'Moisture', blocks: [{ type: 'figure', figure }] }, ...tablesOf(result)];
  return {
    name,
    chunks: [
      utf8(renderReport({ title: 'Flow', sections: parts, warnings: printedWarnings(), command: commandLine() })),
    ],
  };
}
