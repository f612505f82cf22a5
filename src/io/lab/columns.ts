// The columns of laboratories' tables, by the names that they, the Water Quality Portal and the USGS give them.
import { describe } from '../../core/errors.js';
import { bare } from '../find-columns.js';
import type { Table } from '../table.js';

/** Each matches a whole name in lower case, without its punctuation. Earlier alternatives are preferred. */
const NAMES = {
  result: [
    'results?|resultmeasure(value)?|resultva(lue)?|resultnumeric|reportresultvalue|levva',
    'values?|conc(entration)?|(mess)?wert|ergebnis|resultado|r[eé]sultat|valeur|valor|waarde',
  ],
  location: [
    '(monitoring)?location(identifier|id|code)|sysloccode|siteno|locid',
    '(monitoring|sampling|sample)?(well|site|station|location|loc|bore(hole)?|piezometer)(name|id|code|no|number)?',
    '(sampling|sample|monitoring)point(name|id|code)?|hole(id)?|messstelle|brunnen|pozo|puits|peilbuis|站名',
  ],
  analyte: [
    '(result)?characteristic(name)?|(analyte|constituent|determinand|contaminant|pollutant|chemical|compound|substance)(name|label)?',
    'param(eter)?(name|code|cd)?|parmcd|usgspcode|cas(rn|no|number)|param[eè]tre|par[aá]metro|analito|stoff',
  ],
  /** What else makes two results at one place different things. */
  kind: [
    '(result)?(sample)?fraction(text)?|totalordissolved|(sample)?(matrix|medium|media)(code|cd|name)?|activitymedia(name)?',
    'variable|element|species|property|statistic|statcd|statisticalbasecode|(result)?methodspeciation(name)?',
  ],
  unit: [
    '(result|report|reportresult)?(units?|uom)(name|code|cd|ofmeasure)?|resultmeasure(measure)?unit(code)?|einheit|unit[eé]|unidad(es)?|eenheid',
  ],
  qualifier: [
    '(result|lab|data|validator|interpreted|final|measure|resultmeasure)?(qual(ifier)?s?|flags?)(code|cd)?|q',
    'remark(s|cd|code)?|(result){0,2}detectioncondition(text)?|prefix|sign|operator|resultprefix|vorzeichen',
  ],
  detected: ['(is)?detect(ed)?(flag|yn)?'],
  undetected: ['(is)?(nondetect|nd|censored|cen|cens|belowlimit|belowdetection|bdl)(flag)?'],
  limit: [
    '(lab|method)?report(ing)?(detection)?(limit|level)|rptlevva|m?rl|rdl|detectionquantitationlimitmeasuremeasurevalue|detectionlimitmeasurea',
    '(method)?(detection|det|quantitation|quantification)limit|limitof(detection|quantitation|quantification|reporting)',
    'm?dl|lo[dqr]|[pe]ql|limit|nachweisgrenze|bestimmungsgrenze',
  ],
  limitUnit: [
    '(detection|reporting)?limitunits?|detectionquantitationlimitmeasuremeasureunitcode|detectionlimitmeasureunita',
  ],
  sampleType: ['sampletype(code|cd)?|activitytype(code)?|qctype|samptypecd'],
  date: [
    '(sampl(e|ed|ing)|collect(ed|ion)|measure(d|ment)|obs(ervation)?|activitystart|lev)(date(time)?|dt|on)|date(time)?(sampled|collected|measured)',
    'date(time)?|datum|fecha|data|дата|日期|日付|sampled|collected|timestamp',
    'time|day|month|year|jahr',
  ],
  depth: ['(sample|mid|start)?depth.{0,6}|tiefe|profundidad|profondeur|diepte'],
  elevation: ['(sample|mid)?elev(ation)?.{0,4}|rl'],
};

export type Role = keyof typeof NAMES;

const PATTERNS = new Map(
  Object.entries(NAMES).map(([role, names]) => [role, names.map((name) => new RegExp(`^(?:${name})$`))]),
);

const plainName = (column: string): string => bare(column.replace(/[([（].*/, '') || column);

/** Those of the columns whose names say that they play this role, the likeliest first. */
export function columnsFor(role: Role, columns: readonly string[]): string[] {
  const names = columns.map(plainName);
  return PATTERNS.get(role)!.flatMap((pattern) => columns.filter((_, index) => pattern.test(names[index])));
}

export const hasRole = (role: Role, column: string): boolean => columnsFor(role, [column]).length > 0;

/**
 * The columns that say something about a column of results. In a table with a column for each analyte, those are the
 * ones named after it, such as benzene_flag, or else the ones that follow it before the next analyte.
 */
export function companionsOf(table: Table, value: string, role: Role): string[] {
  const name = plainName(value);
  const others = table.columns.filter((column) => column !== value);
  const restOf = (column: string): string => {
    const own = plainName(column);
    return own.startsWith(name) ? own.slice(name.length) : own.endsWith(name) ? own.slice(0, -name.length) : '';
  };
  // The USGS puts the remarks on p00618 in r00618.
  const isRemark = (column: string): boolean =>
    role === 'qualifier' && /^p\d{5}$/.test(name) && plainName(column) === `r${name.slice(1)}`;
  const named = others.filter((column) => hasRole(role, restOf(column)) || isRemark(column));
  if (hasRole('result', value) || columnsFor('analyte', others).length > 0)
    return [...new Set([...columnsFor(role, others), ...named])];
  if (named.length > 0) return named;
  // Columns of one name are numbered from the second on.
  const unnumbered = (column: string): string => column.replace(/[_.]\d+$/, '');
  const following = table.columns.slice(table.columns.indexOf(value) + 1);
  const isCompanion = (column: string): boolean =>
    (['limit', 'detected', 'undetected'] as const).some((each) => hasRole(each, unnumbered(column)));
  const end = following.findIndex((column) => !isCompanion(column) && table.isNumeric(column));
  return following.slice(0, end < 0 ? undefined : end).filter((column) => hasRole(role, unnumbered(column)));
}

/** Texts that differ only in case or spaces are one. */
export const folded = (text: string): string => text.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

/** Applies `work` once to each different text. */
export function mapDistinct<Result>(cells: readonly string[], work: (cell: string) => Result): Result[] {
  const known = new Map<string, Result>();
  return cells.map((cell) => (known.has(cell) ? known : known.set(cell, work(cell))).get(cell)!);
}

const VALUES_SHOWN = 12;

/** The different texts, the commonest first, each as it is first written. */
export function distinctOf(cells: readonly string[]): string[] {
  const counts = new Map<string, { text: string; count: number }>();
  mapDistinct(cells, folded).forEach((key, row) => {
    if (!counts.has(key)) counts.set(key, { text: cells[row], count: 0 });
    counts.get(key)!.count++;
  });
  return [...counts.values()].sort((a, b) => b.count - a.count).map(({ text }) => text);
}

export function listed(texts: readonly string[]): string {
  const rest = texts.length > VALUES_SHOWN ? ` and ${texts.length - VALUES_SHOWN} more` : '';
  return texts.slice(0, VALUES_SHOWN).map(describe).join(', ') + rest;
}

/** The flag that keeps, or with `!=` leaves out, the rows with this text, as it is typed in a shell. */
export function whereFlag(column: string, text: string, sign = '='): string {
  const condition = `${column}${sign}${text}`;
  return `--where ${/^[\w./=+-]+$/.test(condition) ? condition : `'${condition.slice(0, 200)}'`}`;
}
