// Results at several times, as files: rows for each time in a table, and bands for each in a raster.
import { isGrid } from '../../../core/grid.js';
import type { AnyEstimator } from '../../../core/method.js';
import { encodeResults, type Band, type OutputFile, type Results } from '../../../io/index.js';
import { countTargets, readBands } from '../../../io/results.js';
import { atEachTime, labelOfTime } from '../../shared/times.js';
import { extensionOf } from '../output.js';
import { predictResults } from '../prediction.js';
import type { TimePlan } from './plan.js';

/** With a first band that names each target's time. */
function withTimes(results: Results, labels: readonly string[], indexOf: (target: number) => number): Results {
  const read = async (start: number, end: number): Promise<Float64Array[]> => [
    new Float64Array(end - start).map((_, offset) => indexOf(start + offset)),
    ...(await readBands(results, start, end)),
  ];
  return {
    ...results,
    stencil: undefined,
    bands: [{ name: 'time', classes: labels }, ...results.bands.map(bare)],
    read,
  };
}

const bare = ({ name }: Band): Band => ({ name });

/** The first chunk of each table is its header. */
async function* joined(tables: readonly Results[], name: string): AsyncGenerator<Uint8Array> {
  for (const table of tables) {
    let skips = table !== tables[0];
    for await (const chunk of (await encodeResults(table, name))[0].chunks) {
      if (!skips) yield chunk;
      skips = false;
    }
  }
}

/** Estimates at every time, and returns what turns the results into the files of a name. */
export async function predictInTime(
  model: AnyEstimator,
  { flags, place, chosen: { kind, times }, own }: TimePlan,
): Promise<(name: string) => Promise<OutputFile[]>> {
  const { nodata, levels, isobands } = flags;
  const encode = (results: Results, name: string): Promise<OutputFile[]> =>
    encodeResults(results, name, { nodata, levels, isobands });
  const targets = own ? { ...place.targets, time: own } : atEachTime(place.targets, times);
  const all = await predictResults(
    model,
    { ...place, targets, ...(times.length > 1 && { table: undefined, stencil: undefined }) },
    flags,
  );
  if (flags.suggest !== undefined) return (name) => encode(all, name);
  if (own) {
    const labels = Array.from(own, (time) => (Number.isNaN(time) ? '' : labelOfTime(kind, time)));
    return (name) =>
      encode(
        withTimes(all, labels, (row) => row),
        name,
      );
  }

  const count = countTargets(place.targets);
  const labels = times.map((time) => labelOfTime(kind, time));
  const each = times.map((_, index): Results => {
    const read = (start: number, end: number): Promise<Float64Array[]> =>
      readBands(all, index * count + start, index * count + end);
    return { ...place, bands: all.bands.map(bare), read };
  });
  // A colon cannot be in a file's name everywhere.
  const suffixes = labels.map((label) => `_${label.replaceAll(':', '')}`);
  return async (name) => {
    const extension = extensionOf(name) || name;
    if (['.csv', '.tsv'].includes(extension))
      return [
        {
          name,
          chunks: joined(
            each.map((results, index) => withTimes(results, labels, () => index)),
            name,
          ),
        },
      ];
    if (each.length === 1) return encode(each[0], name);
    // Contours are of one band.
    if (isGrid(place.targets) && extension.endsWith('json')) {
      const stem = name.slice(0, -extension.length);
      return (
        await Promise.all(each.map((results, index) => encode(results, stem + suffixes[index] + extension)))
      ).flat();
    }
    const read = async (start: number, end: number): Promise<Float64Array[]> => {
      const parts = await Promise.all(each.map((results) => readBands(results, start, end)));
      return all.bands.flatMap((_, band) => parts.map((part) => part[band]));
    };
    return encode(
      { ...place, bands: all.bands.flatMap((band) => suffixes.map((suffix) => ({ name: band.name + suffix }))), read },
      name,
    );
  };
}
