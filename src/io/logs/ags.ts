// AGS3 and AGS4, the exchange formats for ground investigations: groups of quoted, comma-separated records.
import Papa from 'papaparse';
import { counted, describe } from '../../core/errors.js';
import type { Source } from '../source.js';
import { TableBuilder, type Table } from '../table.js';

const RECORD_START = /^\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,/;

export const isAgs3 = (text: string): boolean => /^"\*\*[A-Z]{4}"/m.test(text.slice(0, 5000));
export const isAgs = (text: string): boolean =>
  /^(?:"GROUP" ?, ?"\w{4}"|GROUP,[A-Z]{4},*$|"\*\*[A-Z]{4}")/m.test(text.slice(0, 5000));

const NATIONAL_GRIDS = new Map([
  ['OSGB', 'EPSG:27700'],
  ['ITM', 'EPSG:2157'],
]);

/** The coordinate system of LOCA_NATE and LOCA_NATN, if the rows that name one agree and it is known. */
export function gridOf(locations: Table): string | undefined {
  if (!locations.columns.includes('LOCA_GREF')) return undefined;
  const [name, ...others] = new Set(locations.text('LOCA_GREF').filter(Boolean));
  return others.length === 0 ? NATIONAL_GRIDS.get(name) : undefined;
}

interface AgsRecord {
  readonly kind: string;
  readonly line: number;
  text: string;
  /** Where the text has been split already. */
  fields?: string[];
}

const hasOddQuotes = (line: string): boolean => line.split('"').length % 2 === 0;

/**
 * The format forbids line breaks inside a field, but files have them: a line goes on the last record while that ends
 * inside a field. Any other line with fields that starts no record is of kind STRAY.
 */
function* recordsOf(text: string): Generator<AgsRecord> {
  let record: AgsRecord | undefined;
  let [odd, open] = [false, false];
  for (const [index, whole] of text.split('\n').entries()) {
    const line = whole.trim();
    const kind = RECORD_START.exec(line.slice(0, 40))?.[1] ?? (open ? undefined : 'STRAY');
    if (!/[^\s,]/.test(line) || (kind === 'STRAY' && !/[",]/.test(line))) continue;
    if (kind) {
      if (record) yield record;
      [record, odd] = [{ kind, line: index + 1, text: line }, false];
    } else record!.text += ` ${line}`;
    odd = odd !== hasOddQuotes(line);
    // An inch mark that was not doubled upsets the count, so the line's end is asked too.
    const ended = /[",]$/.test(line);
    open = record!.kind === 'DATA' && (odd || (!ended && (!kind || line.startsWith('"'))));
  }
  if (record) yield record;
}

function splitLine(source: Source, text: string, line: number): string[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: ',', newline: '\n' });
  if (errors.some(({ code }) => code === 'MissingQuotes'))
    throw source.error('a quotation mark is never closed. Is the file cut short?', `line ${line}`);
  return data[0];
}

const fieldsOf = (source: Source, { text, line, fields }: AgsRecord): string[] =>
  fields ?? splitLine(source, text, line).slice(1);

/** AGS3 wraps long rows of headings and units after a comma, and continues long fields in rows that start <CONT>. */
function* recordsOfAgs3(source: Source, text: string, wanted: readonly string[]): Generator<AgsRecord> {
  let record: Required<AgsRecord> | undefined;
  let [skipping, wrapped] = [true, false];
  for (const [index, whole] of text.split('\n').entries()) {
    const line = whole.trim();
    const group = /^"?\*\*\??(\w+)/.exec(line)?.[1];
    if (group) skipping = !wanted.includes(group);
    if (skipping || !/[^\s,]/.test(line)) continue;
    const fields = group ? [group] : splitLine(source, line.replace(/",$/, '"'), index + 1);
    const first = fields[0].trim();
    const kind = group ? 'GROUP' : first.startsWith('*') ? 'HEADING' : first === '<UNITS>' ? 'UNIT' : 'DATA';
    const cells = kind === 'HEADING' ? fields.map((name) => name.trim().replace(/^\*\??/, '')) : fields;
    if (kind === 'UNIT') cells[0] = '';
    if (first === '<CONT>' && record?.kind === 'DATA') {
      record.fields = record.fields.map((field, column) => (column > 0 ? field + (cells[column] ?? '') : field));
    } else if (record?.kind === 'HEADING' ? kind === 'HEADING' : record?.kind === 'UNIT' && wrapped && !group) {
      record!.fields.push(...cells);
    } else {
      if (record) yield record;
      record = { kind, line: index + 1, text: line, fields: cells };
    }
    wrapped = line.endsWith('",');
  }
  if (record) yield record;
}

/** The wanted groups that have data, by name. The others are not parsed, so a fault in them does no harm. */
export function readAgs(source: Source, text: string, wanted: readonly string[]): Map<string, Table> {
  const groups = new Map<string, { headings: string[]; units: string[]; builder: TableBuilder; rows: number }>();
  let name = '';
  let headed = false;
  for (const record of isAgs3(text) ? recordsOfAgs3(source, text, wanted) : recordsOf(text)) {
    const { kind, line } = record;
    if (kind === 'GROUP') [name, headed] = [fieldsOf(source, record)[0]?.trim() ?? '', false];
    if (kind === 'GROUP' || kind === 'TYPE' || !wanted.includes(name)) continue;
    if (kind === 'STRAY') {
      const found = describe(record.text);
      throw source.error(`a row of ${name} must start with HEADING, UNIT, TYPE or DATA: ${found}`, `line ${line}`);
    }
    const fields = fieldsOf(source, record);
    const group = groups.get(name);
    if (kind === 'HEADING') {
      if (group && group.headings.join() !== fields.join())
        throw source.error(`the group ${name} comes again with other headings. Keep one.`, `line ${line}`);
      if (!group) groups.set(name, { headings: fields, units: [], builder: new TableBuilder(source, fields), rows: 0 });
      headed = true;
    } else if (!group || !headed) {
      throw source.error(`the group ${name} has a ${kind} row before its HEADING row.`, `line ${line}`);
    } else if (fields.length < group.headings.length || fields.slice(group.headings.length).some(Boolean)) {
      const found = `${counted(fields.length, 'field')} for the ${counted(group.headings.length, 'heading')} of ${name}`;
      throw source.error(`this row has ${found}. Check its quotation marks: ${describe(record.text)}`, `line ${line}`);
    } else if (kind === 'UNIT') {
      if (group.rows > 0 && group.units.join() !== fields.join())
        throw source.error(`the group ${name} changes its units. Keep one set.`, `line ${line}`);
      group.units = fields;
    } else {
      group.builder.add(fields, line);
      group.rows++;
    }
  }
  const filled = [...groups].filter(([, { rows }]) => rows > 0);
  return new Map(filled.map(([key, { builder, units }]) => [key, builder.finish({ units, style: { typed: true } })]));
}
