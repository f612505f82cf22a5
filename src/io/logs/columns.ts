// Which column is which in tables of intervals and collars, and in what unit.
import { AquifoldError, describe } from '../../core/errors.js';
import { findColumn, namedColumn } from '../find-columns.js';
import type { Table } from '../table.js';

export const LENGTH_UNITS = ['m', 'ft'] as const;
export type LengthUnit = (typeof LENGTH_UNITS)[number];

const words = (text: string): string[] => text.split(/\s+/);
const either = (pattern: string, names: string): string[] =>
  words(names).flatMap((name) => words(pattern).map((form) => form.replace('#', name)));
const TOPS = 'from top start upper';
const BOTTOMS = 'to bottom base bot end lower';

export const USUAL_NAMES = {
  hole: [
    ...either('#id #name #no #number #', 'hole bore borehole well boring loca bh drillhole dh'),
    ...words('collarid uwi api wcrnumber wellcode borecode nitgnr hydrocode relateid sondeo pozo bohrung forage'),
    ...words('locationid siteid location site station pointid id name nr'),
  ],
  top: either('#depth depth# #', TOPS).concat(
    words('geoltop depth1 depfrom mdtop topmd frommd intervalstart desde von'),
  ),
  bottom: either('#depth depth# #', BOTTOMS).concat(
    words('geolbase depth2 depto mdbase basemd tomd intervalend hasta bis'),
  ),
  topElevation: either('#elev #elevation elev# elevation# #level #rl z# #z', TOPS),
  bottomElevation: either('#elev #elevation elev# elevation# #level #rl z# #z', BOTTOMS),
  /** One number for each row: a point, a top or a bottom. */
  depth: words('depth md measureddepth depthbgs tvd profundidad tiefe diepte'),
  level: words('z cota elevation elev level rl altitude'),
  totalDepth: words('totaldepth td maxdepth finaldepth holedepth eoh locafdep holefdep'),
  fraction: words(
    'pc percentcoarse pctcoarse coarsepercent coarsefraction fractioncoarse coarse sandfraction fraction',
  ),
  dip: words('dip hornincl holeincl inclination incl inc'),
  azimuth: words('azimuth azi azim az azm bearing hornornt holeornt'),
  thickness: words('thickness thick'),
  symbol: words('uscs uscssymbol uscscode uscsclass groupsymbol symbol'),
  description:
    words(`description geoldesc desc lithology lithologydescription lithdescription lithdesc materialdescription
    soildescription drillersdescription material soil soiltype lith litho lithcode majorlithcode geology strata stratum
    lithology1 primarylithology keyword rocktype rock texture facies formation class clase litologia conductive
    indicator unit surface horizon`),
  ground:
    words(`ground groundlevel groundelevation groundelev groundsurface locagl holegl collarelevation collarelev collarz collarrl
    surfaceelevation surfaceelev landsurfaceelevation landsurface lsd zland gselev refelev maaiveld altitude surface
    elevation elev gl gse rl z localocz holelocz`),
};

/** Every column with one of these names, the likeliest first. */
export function columnsNamed(table: Pick<Table, 'columns'>, usual: readonly string[]): string[] {
  const first = findColumn(table, usual);
  if (first === undefined) return [];
  return [first, ...columnsNamed({ columns: table.columns.filter((column) => column !== first) }, usual)];
}

/** The column that was named, or else the first with a usual name. */
export function chooseColumn(table: Table, given: string | undefined, usual: readonly string[]): string | undefined {
  return given === undefined ? findColumn(table, usual) : namedColumn(table, given);
}

export function missingColumn(table: Table, what: string, flag: string): AquifoldError {
  const choices = table.columns.slice(0, 40).join(', ');
  return new AquifoldError(
    'invalid-option',
    `${table.name} has no column for ${what}. Choose with ${flag} from: ${choices}.`,
  );
}

const METERS = { m: 1, ft: 0.3048, cm: 0.01, mm: 0.001, in: 0.0254 };
type AnyUnit = keyof typeof METERS;
const SPELLINGS: [AnyUnit, RegExp][] = [
  ['m', /^(m|met(er|re)s?)(\b|bg[ls]$|a?od$|a[hm]?(d|sl)$)/],
  ['ft', /^(ft|feet|foot)(\b|bg[ls]$|a?m?sl$)/],
  ['cm', /^cm\b/],
  ['mm', /^mm\b/],
  ['in', /^(in|inch|inches)$/],
];

/** From the row of units, or from the name: "Top (ft)", "top_ft". */
export function unitOf(table: Table, column: string | undefined): AnyUnit | undefined {
  if (column === undefined) return undefined;
  const stated =
    table.units
      .get(column)
      ?.replace(/[()[\]]/g, '')
      .trim() ?? '';
  const named = /[([]([^()[\]]*)[)\]]|[\s_.,-]([a-z]+)$/i.exec(column.slice(-60).normalize('NFKC'));
  const found = [stated, named?.[1] ?? named?.[2] ?? ''].flatMap((text) =>
    SPELLINGS.filter(([, spelling]) => spelling.test(text.trim().toLowerCase())),
  );
  return found[0]?.[0];
}

/** A column in `unit`. One that states no unit of its own is taken to be in `assumed`. */
export function lengthsOf(table: Table, column: string, unit: LengthUnit, assumed: AnyUnit): Float64Array {
  const from = unitOf(table, column) ?? assumed;
  const lengths = table.numbers(column);
  const wild = lengths.findIndex((length) => Math.abs(length) > 1e6);
  if (wild >= 0) {
    throw new AquifoldError(
      'invalid-file',
      `${table.name}, ${table.lineNoun} ${table.lines[wild]}: ${describe(column)} is ${lengths[wild]}, which is no depth or elevation. If it means missing, say so with --missing.`,
    );
  }
  return from === unit ? lengths : lengths.map((length) => (length * METERS[from]) / METERS[unit]);
}

export const metersIn = (unit: AnyUnit): number => METERS[unit];

/** The unit of the results, and that of vertical columns that state none. */
export function chooseUnits(
  stated: AnyUnit | undefined,
  given: LengthUnit | undefined,
): { unit: LengthUnit; assumed: AnyUnit } {
  const unit = given ?? (stated === 'ft' || stated === 'in' ? 'ft' : 'm');
  return { unit, assumed: stated === 'm' || stated === 'ft' ? stated : unit };
}
