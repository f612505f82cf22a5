import { gridAround, type Targets } from '../index.js';
import { toPoints, type Table } from '../io/index.js';
import type { TargetFlags } from './flags.js';
import { openTable, type SampleFile } from './input.js';

export interface TargetFile {
  readonly targets: Targets;
  /** Where the targets are the rows of a file. */
  readonly table?: Table;
  readonly geographic: boolean;
  readonly crs?: string;
}

export async function readTargets(
  flags: TargetFlags,
  from: Pick<SampleFile, 'crs'> & { samples: Omit<SampleFile['samples'], 'values' | 'columns'> },
): Promise<TargetFile> {
  const { samples, crs } = from;
  const { geographic } = samples;
  if (flags.at === undefined) {
    const step = flags.cell?.length === 1 ? flags.cell[0] : flags.cell;
    return { targets: gridAround(samples, { count: flags.grid, step }), geographic, crs };
  }
  const table = await openTable(flags.at);
  return { targets: toPoints(table, { z: samples.z ? undefined : false }), table, geographic, crs };
}
