// The logs that the flags name, and what the command says about them.
import { counted, describe, rounded } from '../../../core/errors.js';
import { AquifoldError, type Warning } from '../../../index.js';
import { readClassTable, readLogs, type DrillLogs } from '../../../io/index.js';
import { note, printWarnings } from '../messages.js';
import { forOtherFiles, openFile } from '../open.js';
import { readingOptions, type LogFlags } from './flags.js';

const CLASS_NAMES = new Map([
  [true, 'Conductive'],
  [false, 'Not conductive'],
  [null, 'Unknown'],
]);
const WIDTH = 90;
const HOLES_SHOWN = 6;

function printClassing({ descriptions, unit }: DrillLogs): void {
  for (const [conductive, heading] of CLASS_NAMES) {
    const lines = descriptions
      .filter((entry) => entry.conductive === conductive)
      .map(({ description, soil, thickness }) => {
        const text = description.length > WIDTH ? `${description.slice(0, WIDTH - 1)}…` : description;
        return `${thickness.toFixed(2).padStart(10)} ${unit}  ${(soil || '-').padEnd(12)} ${text || '(blank)'}`;
      });
    if (lines.length > 0) note(`${heading}:\n${lines.join('\n')}`);
  }
}

async function openClasses(path: string, { encoding }: LogFlags): ReturnType<typeof readClassTable> {
  const [bytes, options] = await openFile(path, { encoding });
  return readClassTable(bytes, { ...options, onWarning: (warning) => printWarnings([warning]) });
}

export async function openLogs(path: string, flags: LogFlags): Promise<DrillLogs> {
  const [bytes, options] = await openFile(path, flags);
  const [collars, other] = flags.collars === undefined ? [] : await openFile(flags.collars, forOtherFiles(flags));
  const classTable = flags.classTable === undefined ? undefined : await openClasses(flags.classTable, flags);
  const logs = await readLogs(bytes, {
    ...options,
    ...readingOptions(flags),
    collars,
    collarsName: other?.name,
    collarsSheet: other?.sheet,
    classTable,
  });
  const { holes, thickness, unit } = logs;
  if (logs.crs && flags.crs && logs.crs !== flags.crs && logs.warnings.some(({ code }) => code === 'collars-projected'))
    throw new AquifoldError('invalid-option', `The collars were projected to ${logs.crs}, so leave out --crs.`);

  if (!flags.brief) printClassing(logs);
  const columns = Object.entries(logs.columns).flatMap(([part, column]) =>
    column === undefined ? [] : [`${part} = ${/^[\w.]+$/.test(column) ? column : describe(column)}`],
  );
  note(`${options.name}: ${counted(holes.length, 'hole')}; ${columns.join(', ')}`);
  const length = (key: keyof typeof thickness): string => `${rounded(thickness[key], 6)} ${unit}`;
  note(
    `${length('conductive')} conductive, ${length('nonconductive')} not conductive, ${length('unclassed')} left unclassed, ${length('gaps')} in gaps`,
  );
  printWarnings(logs.warnings);
  if (thickness.conductive + thickness.nonconductive === 0) {
    throw new AquifoldError(
      'invalid-data',
      `No description in ${logs.columns.description} names a known soil. Choose another column with --description, or give your own words with --class-table.`,
    );
  }
  return logs;
}

/** A model's warnings count holes, which have names. */
export function printHoleWarnings(warnings: readonly Warning[], { holes }: DrillLogs): void {
  for (const { code, message, rows } of warnings) {
    const names = [
      ...rows.slice(0, HOLES_SHOWN).map((row) => holes[row].id),
      ...(rows.length > HOLES_SHOWN ? ['…'] : []),
    ];
    printWarnings([{ code, message: names.length > 0 ? `${message} (${names.join(', ')})` : message, rows: [] }]);
  }
}
