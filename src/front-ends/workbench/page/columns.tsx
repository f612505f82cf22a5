// Shows the files as they were read, and asks what each is and which column is which.
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { VERTICALS } from '../../../io/logs/extents.js';
import { MARKS } from '../../../io/logs/marks.js';
import { BELOW_LIMIT_RULES, DATE_ORDERS } from '../../../io/source.js';
import { fileOf, plays } from '../files.js';
import type { Inspection } from '../jobs/inspection.js';
import type { Kind, Options, Role, Source, StudyFile } from '../study.js';
import { Checkbox, OptionFields, Select, Status, Table, Warnings, type OptionSpec } from './controls.js';
import { Filters } from './filters.js';
import type { Job } from './use-job.js';

/** Messages about a file name the command's flags, so the labels do too. */
const READING: OptionSpec[] = [
  { key: 'missing', label: 'Missing codes (--missing)', hint: 'such as -1,dry' },
  { key: 'decimal', label: 'Decimal mark (--decimal)', choices: [['', 'automatic'], 'point', 'comma'] },
  { key: 'separator', label: 'Separator (--separator)' },
  { key: 'header', label: 'Line of names (--header)', type: 'number' },
  { key: 'sheet', label: 'Sheet (--sheet)' },
  { key: 'encoding', label: 'Code page (--encoding)' },
  { key: 'gslibGrid', label: 'GSLIB grid (--gslib-grid)', hint: 'such as 50x50' },
  { key: 'belowLimit', label: '<0.5 becomes (--below-limit)', choices: [['', 'automatic'], ...BELOW_LIMIT_RULES] },
  { key: 'detectionLimit', label: 'Limit of ND (--detection-limit)', hint: 'a number or a column' },
  { key: 'dateOrder', label: '01/02/2024 is (--date-order)', choices: [['', 'automatic'], ...DATE_ORDERS] },
  { key: 'keepSentinels', label: '−999 is a real number (--keep-sentinels)', type: 'check' },
];

const CRS: OptionSpec = { key: 'crs', label: 'Coordinate system (--crs)', hint: 'such as EPSG:32633' };
const JOIN: OptionSpec = { key: 'join', label: 'Names to join on (--join)' };

const ROLES: Record<Kind, Partial<Record<Role, string>>> = {
  samples: {
    samples: 'the samples',
    locations: 'their locations',
    secondary: 'a secondary variable',
    mask: 'the mask',
    barriers: 'barriers',
    shore: 'a shore: the mask, and barriers',
    covariate: 'a covariate raster',
    base: 'a base map',
  },
  logs: {
    samples: 'the intervals',
    locations: 'their collars',
    survey: 'the survey of the holes',
    classes: 'your own classes of descriptions',
    mask: 'the mask',
    base: 'a base map',
  },
};
/** A study has at most one file in each of these roles. */
const SINGLE: readonly Role[] = ['samples', 'locations', 'survey', 'classes', 'secondary', 'mask'];

const LOG_READING: OptionSpec[] = [
  { key: 'marks', label: 'Lone depths are (--marks)', choices: [['', 'automatic'], ...MARKS] },
  { key: 'vertical', label: 'Tops are by (--vertical)', choices: [['', 'automatic'], ...VERTICALS] },
];

const LOG_OPTIONS: OptionSpec[] = [
  { key: 'unit', label: 'Unit of depth', choices: [['', 'automatic'], 'm', 'ft'] },
  { key: 'groundUnit', label: 'Unit of the ground level', choices: [['', 'automatic'], 'm', 'ft'] },
  {
    key: 'interpretation',
    label: 'Silty and clayey sands',
    choices: [
      ['', 'conduct'],
      ['b', 'do not conduct'],
    ],
  },
];

const NAMED_IN_AGS: OptionSpec[] = [
  { key: 'facies', label: 'Map these facies', hint: 'such as GEOL_LEG' },
  { key: 'units', label: 'Or these ordered units', hint: 'such as GEOL_GEOL' },
];

interface RoleProps {
  readonly found: Inspection;
  readonly columns: Options;
  onChange(columns: Options): void;
}

function SampleRoles({ found, columns, onChange }: RoleProps): VNode {
  const others = found.secondaryColumns;
  const analytes = found.filters?.find(({ isNeeded }) => isNeeded)?.values ?? [];
  const secondaries = others ?? [...new Set([...analytes, ...found.table!.columns])];
  const role = (key: string, label: string, none: string, required = false, names = found.table!.columns): VNode => (
    <Select
      label={label}
      required={required}
      value={String(columns[key] || '')}
      choices={[['', none], ...names]}
      onChange={(name) => onChange({ ...columns, [key]: name })}
    />
  );
  return (
    <>
      {role('value', 'Value to estimate', 'choose…', true)}
      {role('x', 'x (east)', 'choose…', true)}
      {role('y', 'y (north)', 'none')}
      {role('z', 'z (up), for 3-D', 'none')}
      {role('secondary', 'Secondary, for cokriging', others ? 'choose…' : 'none', Boolean(others), secondaries)}
      <Checkbox
        label="The values are codes of classes"
        checked={columns.categorical === true}
        onChange={(categorical) => onChange({ ...columns, categorical })}
      />
      <Checkbox
        label="x and y are longitude and latitude"
        checked={columns.geographic === true}
        onChange={(geographic) => onChange({ ...columns, geographic })}
      />
    </>
  );
}

function LogRoles({ found, columns, onChange }: RoleProps): VNode {
  const roles = (
    names: readonly string[] | undefined,
    labels: Record<string, string>,
    usual = 'automatic',
  ): OptionSpec[] =>
    Object.entries(names ? labels : {}).map(([key, label]) => ({
      key,
      label,
      choices: [['', usual], ...names!],
    }));
  const specs = [
    ...roles(found.table?.columns, { hole: 'Hole', top: 'Top', bottom: 'Bottom', description: 'Description' }),
    ...roles(found.collarColumns, { x: 'x (east)', y: 'y (north)', ground: 'Ground level' }),
    ...roles(found.table?.columns, { facies: 'Map these facies', units: 'Or these ordered units' }, 'none'),
    ...(found.table ? [] : NAMED_IN_AGS),
    ...LOG_OPTIONS,
  ];
  return <OptionFields specs={specs} options={columns} onChange={onChange} />;
}

function Files({ source, kind, onChange }: { source: Source; kind: Kind; onChange(files: StudyFile[]): void }): VNode {
  const { files } = source;
  const choices = Object.entries({ ...ROLES[kind], unused: 'not used' });
  // The file that had a single role takes the former role of the one that now has it.
  const cast = (file: StudyFile, role: Role): void =>
    onChange(
      files.map((each) =>
        each === file
          ? { ...file, role }
          : SINGLE.some((single) => plays(each.role, single) && plays(role, single))
            ? { ...each, role: plays(file.role, 'mask') ? 'unused' : file.role }
            : each,
      ),
    );
  return (
    <ul class="files">
      {files.map((file) => (
        <li key={file.name}>
          {file.role === 'sidecar' ? (
            <span class="note">{file.name} goes with the file of its name</span>
          ) : (
            <Select
              label={`${file.name} holds`}
              value={file.role in ROLES[kind] ? file.role : 'unused'}
              choices={choices}
              onChange={(role) => cast(file, role as Role)}
            />
          )}
          <button
            type="button"
            aria-label={`Remove ${file.name}`}
            onClick={() => onChange(files.filter((each) => each !== file))}
          >
            Remove
          </button>
        </li>
      ))}
    </ul>
  );
}

export function Columns(props: {
  source: Source;
  /** An example needs no confirming. */
  trusted: boolean;
  inspection: Job<Inspection>;
  opening: Job<unknown>;
  onEdit(changes: Partial<Source>): void;
  onConfirm(changes: Partial<Source>): void;
}): VNode {
  const { source, trusted, inspection, opening, onEdit, onConfirm } = props;
  const found = inspection.current;
  const columns: Options = { ...found?.guess, ...source.columns, secondary: source.secondary };
  const rows = source.where ? { where: source.where, date: source.date } : found?.rows;
  const main = fileOf(source, 'samples');

  const confirm = (): void => {
    if (!found) return;
    const { secondary, join, ...own } = columns;
    const chosen: Options = { ...own, join: fileOf(source, 'locations') && join };
    const { value, y, z, geographic, categorical, time } = chosen;
    const roles = {
      y: y || false,
      z: (y && !time && z !== value && z) || false,
      geographic: geographic === true,
      categorical: categorical || undefined,
    };
    onConfirm({ ...rows, kind: found.kind, columns: found.kind === 'logs' ? own : { ...chosen, ...roles } });
  };
  useEffect(() => void (trusted && !source.kind && confirm()), [found]);
  const editColumns = ({ secondary, ...chosen }: Options): void =>
    onEdit({ columns: chosen, secondary: (secondary as string) || undefined });
  /** What names columns and lines means nothing in another table. */
  const startOver = { columns: {}, secondary: undefined, where: undefined, date: undefined, exclude: undefined };
  const otherTable = { ...startOver, kind: undefined };
  const editFiles = (files: StudyFile[]): void =>
    onEdit({
      files,
      ...(fileOf({ files }, 'secondary') !== fileOf(source, 'secondary') && { secondary: undefined }),
      ...(fileOf({ files }, 'samples') !== main && otherTable),
    });

  const Roles = found?.kind === 'logs' ? LogRoles : SampleRoles;
  const joins = found?.kind === 'samples' && fileOf(source, 'locations');
  return (
    <div class="sheet">
      <h2 class="lead">Confirm the columns{main && ` of ${main.name}`}</h2>
      {source.files.length > 1 || !main ? (
        <Files source={source} kind={inspection.value?.kind ?? 'samples'} onChange={editFiles} />
      ) : (
        <p class="note">Add files for locations or collars, a mask, barriers, covariates or a base map.</p>
      )}
      <Status job={inspection} doing="Reading" />
      {found?.table && (
        <>
          <Table label="The first rows" columns={found.table.columns} rows={found.table.rows} />
          <p class="note">{found.table.rowCount.toLocaleString('en')} rows</p>
          <Warnings warnings={found.warnings ?? []} />
        </>
      )}
      <form
        noValidate={found?.kind === 'logs'}
        onSubmit={(event) => {
          event.preventDefault();
          confirm();
        }}
      >
        <div class="fields wide">
          {found?.table && (
            <Select
              label="Each row is"
              value={found.kind}
              choices={[
                ['samples', 'a sample'],
                ['logs', 'an interval of a drill log'],
              ]}
              onChange={(kind) => onEdit({ ...startOver, kind: kind as Kind })}
            />
          )}
          {found && <Roles found={found} columns={columns} onChange={editColumns} />}
          {found && <OptionFields specs={joins ? [CRS, JOIN] : [CRS]} options={columns} onChange={editColumns} />}
        </div>
        <Filters
          source={{ ...source, ...rows, columns }}
          found={found}
          onChange={(changes) => onEdit({ ...rows, ...changes })}
        />
        <details open={Boolean(inspection.error ?? opening.error) || undefined}>
          <summary>How to read the file</summary>
          <div class="fields wide">
            {found?.kind === 'logs' && <OptionFields specs={LOG_READING} options={columns} onChange={editColumns} />}
            <OptionFields
              specs={READING}
              options={source.reading}
              onChange={(reading) => onEdit({ reading, ...(reading.sheet !== source.reading.sheet && otherTable) })}
            />
          </div>
        </details>
        <Status job={opening} doing="Reading" />
        <div class="buttons">
          <button class="primary" disabled={!found}>
            Draw the map
          </button>
          {opening.error && Boolean(source.exclude?.length) && (
            <button type="button" onClick={() => onEdit({ exclude: undefined })}>
              Put back the lines that were left out
            </button>
          )}
        </div>
      </form>
    </div>
  );
}
