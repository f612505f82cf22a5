// The numbers that the logs command writes.
import { rounded } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import { AquifoldError, type StratigraphyModel } from '../../../index.js';
import { formatCsv, type Results } from '../../../io/index.js';
import { note, printWarnings } from '../messages.js';
import { withProgress } from '../progress.js';
import type { TargetFile } from '../targets.js';
import type { LogFlags } from './flags.js';

export async function resultsAt(
  model: StratigraphyModel,
  { table, ...place }: TargetFile,
  flags: LogFlags,
): Promise<Results> {
  const { targets } = place;
  const { warnings, ...columns } = await withProgress('Estimating', (onProgress) => {
    if (flags.between) return model.between(targets, { top: flags.between[0], bottom: flags.between[1], onProgress });
    if (!flags.fraction && !flags.conductivity) return model.predict(targets, { onProgress });
    if (!isGrid(targets))
      throw new AquifoldError(
        'invalid-option',
        '--fraction and --conductivity are for the cells of a grid, not for points.',
      );
    const conductivity = flags.conductivity && {
      conductive: flags.conductivity[0],
      nonconductive: flags.conductivity[1],
    };
    const {
      fraction,
      horizontalConductivity: kh,
      verticalConductivity: kv,
      warnings,
    } = model.cells(targets, { conductivity, onProgress });
    return { fraction, ...(kh && { kh, kv }), warnings };
  });
  printWarnings(warnings, table);
  return { ...place, bands: Object.entries(columns).map(([name, values]) => ({ name, values })) };
}

/** As CSV: the profile at one place, or random logs there as a table of intervals that this command can read. */
export function profileTable(model: StratigraphyModel, flags: LogFlags, unit: string): string {
  const [x, y] = flags.profile!;
  const { ground, interfaces, ...columns } = model.profile({ x, y });
  note(
    `At (${x}, ${y}) the ground is at ${rounded(ground, 6)} ${unit}.${interfaces.length > 0 ? ' Likely interfaces:' : ' The probability never passes 0.5.'}`,
  );
  for (const { depth, shallowest, deepest, conductiveBelow } of interfaces) {
    const [middle, top, bottom] = [depth, shallowest, deepest].map((value) => rounded(value, 3));
    note(
      `  ${conductiveBelow ? 'top' : 'base'} of conductive material at a depth of ${middle} ${unit} (${top} to ${bottom})`,
    );
  }
  if (flags.realizations === undefined) return formatCsv(columns);
  const rows = model
    .randomProfiles({ x, y }, { realizations: flags.realizations, seed: flags.seed })
    .flatMap(({ intervals }, index) => intervals.map((interval) => ({ hole: `r${index + 1}`, ...interval })));
  const [top, bottom] = (['top', 'bottom'] as const).map((end) => rows.map((row) => Number(row[end].toPrecision(12))));
  const [east, north] = [x, y].map((value) => rows.map(() => value));
  return formatCsv({
    hole: rows.map(({ hole }) => hole),
    x: east,
    y: north,
    top,
    bottom,
    conductive: rows.map((row) => Number(row.conductive)),
  });
}
