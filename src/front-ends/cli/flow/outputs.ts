// A flow run as tables and fields.
import { encodeResults, formatCsv, type OutputFile } from '../../../io/index.js';
import { runsOf, utf8 } from '../../../io/results.js';
import { formatJson, printedWarnings } from '../messages.js';
import { extensionOf } from '../output.js';
import { centersOf, dateOf, MEASURES, type FlowRun } from './run.js';

export const EXTENSIONS = ['.csv', '.tsv', '.json', '.vtk', '.gslib', '.png', '.svg', '.html'];
export const CHART_EXTENSIONS = ['.csv', '.png', '.svg'];

export function* tableChunks(run: FlowRun, separator: string): Generator<Uint8Array> {
  yield utf8(`${['time', 'x', 'y', 'z', 'head', 'theta'].join(separator)}\n`);
  for (const { time, head, theta } of run.outputs) {
    for (const [start, end] of runsOf({ targets: run.grid, bands: [{ name: 'theta' }] })) {
      const [x, y, z] = centersOf(run, start, end);
      const line = (_: number, i: number): string =>
        `${[time, x[i], y[i], z[i], head[start + i], theta[start + i]].join(separator)}\n`;
      yield utf8(Array.from(x, line).join(''));
    }
  }
}

export function summaryOf({ outputs, ...rest }: FlowRun): string {
  return formatJson({
    ...rest,
    outputs: outputs.map(({ time, balance, moments }) => ({ time, balance, moments })),
    warnings: printedWarnings(),
  });
}

export async function encodeRun(run: FlowRun, name: string): Promise<OutputFile[]> {
  const extension = extensionOf(name);
  if (extension === '.json') return [{ name, chunks: [utf8(summaryOf(run))] }];
  if (extension === '.csv' || extension === '.tsv')
    return [{ name, chunks: tableChunks(run, extension === '.csv' ? ',' : '\t') }];
  // A run that failed before its first output has nothing to draw.
  if (run.outputs.length === 0) return [];
  if (extension !== '.vtk' && extension !== '.gslib')
    return [await (await import('./pictures.js')).drawFlow(run, name)];
  const bands = run.outputs.flatMap((output) =>
    (['head', 'theta', 'gain'] as const).flatMap((key) =>
      output[key] ? { name: `${key}_${output.time}`, values: output[key] } : [],
    ),
  );
  if (!run.layers) return encodeResults({ targets: run.grid, bands }, name);
  const [x, y, z] = centersOf(run, 0, bands[0].values.length);
  return encodeResults({ targets: { x, y, z }, bands }, name);
}

/** With dates, each row has the one on which its period begins, as the weather's rows do. */
export async function encodeSeries(run: FlowRun, name: string): Promise<OutputFile[]> {
  const { time, storageChange, ...depths } = run.series;
  if (extensionOf(name) !== '.csv')
    return time.length > 0 ? [await (await import('./pictures.js')).drawSeries(run, name)] : [];
  const from = time.map((_, row) => time[row - 1] ?? 0);
  const dates = run.start && { date: Array.from(from, (start) => dateOf(run, start)) };
  return [{ name, chunks: [utf8(formatCsv({ ...dates, from, to: time, ...depths, storage_change: storageChange }))] }];
}

export async function encodeMoments(run: FlowRun, name: string): Promise<OutputFile[]> {
  const { outputs, bands } = run;
  if (extensionOf(name) !== '.csv')
    return outputs.length > 0 ? [await (await import('./pictures.js')).drawMoments(run, name)] : [];
  const columns = Object.entries(MEASURES).flatMap(([key, { valueOf }]) => [
    [key, outputs.map(valueOf)],
    ...Object.entries(bands?.[key] ?? {}).map(([part, values]) => [`${key}_${part}`, values]),
  ]);
  return [
    { name, chunks: [utf8(formatCsv({ time: outputs.map(({ time }) => time), ...Object.fromEntries(columns) }))] },
  ];
}
