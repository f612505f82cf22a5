// The logs that the flags name, and what the command says about them.
import { counted, describe, rounded } from '../../../core/errors.js';
import type { Warning } from '../../../index.js';
import { readClassTable, readLogs, type DrillLogs } from '../../../io/index.js';
import { isHarmless } from '../../../io/logs/problems.js';
import { kindOf } from '../../../io/logs/tally.js';
import { note, printWarnings } from '../messages.js';
import { forOtherFiles, openFile } from '../open.js';
import { readingOptions, type LogFlags } from './flags.js';
import { isGroundRaster } from './ground.js';

const KINDS = { conductive: 'Conductive', nonconductive: 'Not conductive', rock: 'Rock', unclassed: 'Unknown' };
const WIDTH = 90;
const HOLES_SHOWN = 6;

export function printClassing({ descriptions, thickness, unit }: DrillLogs, { brief }: LogFlags): void {
  for (const [kind, heading] of Object.entries(brief ? {} : KINDS)) {
    const lines = descriptions
      .filter((entry) => kindOf(entry) === kind)
      .map(({ description, soil, thickness }) => {
        const text = description.length > WIDTH ? `${description.slice(0, WIDTH - 1)}…` : description;
        return `${thickness.toFixed(2).padStart(10)} ${unit}  ${(soil || '-').padEnd(12)} ${text || '(blank)'}`;
      });
    if (lines.length > 0) note(`${heading}:\n${lines.join('\n')}`);
  }
  const [conductive, other, rock, unclassed, gaps] = [...Object.keys(KINDS), 'gaps'].map(
    (kind) => `${rounded(thickness[kind as 'rock'] ?? 0, 6)} ${unit}`,
  );
  note(
    `${conductive} conductive, ${other} not conductive, ${thickness.rock ? `${rock} rock, ` : ''}${unclassed} left unclassed, ${gaps} in gaps`,
  );
}

async function openClasses(path: string, { encoding }: LogFlags): ReturnType<typeof readClassTable> {
  const [bytes, options] = await openFile(path, { encoding });
  return readClassTable(bytes, { ...options, onWarning: (warning) => printWarnings([warning]) });
}

export async function openLogs(path: string, flags: LogFlags): Promise<DrillLogs> {
  const [bytes, options] = await openFile(path, flags);
  const openOther = async (given?: string): Promise<Partial<Awaited<ReturnType<typeof openFile>>>> =>
    given === undefined ? [] : openFile(given, forOtherFiles(flags));
  const [[collars, ofCollars], [survey, ofSurvey]] = [await openOther(flags.collars), await openOther(flags.survey)];
  return readLogs(bytes, {
    ...options,
    ...readingOptions(flags),
    ...(isGroundRaster(flags.ground) && { ground: undefined, groundUnit: undefined }),
    collars,
    collarsName: ofCollars?.name,
    collarsSheet: ofCollars?.sheet,
    collarsSidecars: ofCollars?.sidecars,
    survey,
    surveyName: ofSurvey?.name,
    surveySheet: ofSurvey?.sheet,
    classTable: flags.classTable === undefined ? undefined : await openClasses(flags.classTable, flags),
  });
}

/** Warnings with the codes in `without` are left out. What changes nothing in the logs is only a note. */
export function printReading(name: string, logs: DrillLogs, without: readonly string[]): void {
  const columns = Object.entries(logs.columns).flatMap(([part, column]) =>
    column === undefined ? [] : [`${part} = ${/^[\w.]+$/.test(column) ? column : describe(column)}`],
  );
  const inclined = logs.holes.filter(({ path }) => path).length;
  note(
    `${name}: ${counted(logs.holes.length, 'hole')}${inclined > 0 ? `, ${inclined} inclined` : ''}; ${columns.join(', ')}`,
  );
  const shown = logs.warnings.filter(({ code }) => !without.includes(code));
  for (const { message } of shown.filter(({ code }) => isHarmless(code))) note(message);
  printWarnings(shown.filter(({ code }) => !isHarmless(code)));
}

/** A model's warnings count holes, which have names. Reading has already named those without a ground level. */
export function printHoleWarnings(warnings: readonly Warning[], { holes }: DrillLogs): void {
  for (const { code, message, rows } of warnings.filter((each) => each.code !== 'ground-interpolated')) {
    const names = [
      ...rows.slice(0, HOLES_SHOWN).map((row) => holes[row].id),
      ...(rows.length > HOLES_SHOWN ? ['…'] : []),
    ];
    printWarnings([{ code, message: names.length > 0 ? `${message} (${names.join(', ')})` : message, rows: [] }]);
  }
}
