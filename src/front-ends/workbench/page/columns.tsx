// Shows the file as it was read, and asks which column is which.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Inspection } from '../jobs/reading.js';
import type { Kind, Options, Site, Source, UserFile } from '../study.js';
import { Checkbox, OptionFields, Select, Status, Table, type OptionSpec } from './controls.js';
import { useJob } from './use-job.js';

/** Messages about a file name the command's flags, so the labels do too. */
const READING: OptionSpec[] = [
  { key: 'missing', label: 'Missing codes (--missing)', hint: 'such as -1,dry' },
  { key: 'decimal', label: 'Decimal mark (--decimal)', choices: [['', 'automatic'], 'point', 'comma'] },
  { key: 'separator', label: 'Separator (--separator)' },
  { key: 'header', label: 'Line of names (--header)', type: 'number' },
  { key: 'sheet', label: 'Sheet (--sheet)' },
  { key: 'encoding', label: 'Code page (--encoding)' },
  { key: 'gslibGrid', label: 'GSLIB grid (--gslib-grid)', hint: 'such as 50x50' },
  { key: 'belowLimit', label: '<0.5 becomes (--below-limit)', choices: [['', 'half'], 'limit', 'zero', 'missing'] },
  { key: 'keepSentinels', label: '−999 is a real number (--keep-sentinels)', type: 'check' },
];

const LOG_OPTIONS: OptionSpec[] = [
  { key: 'unit', label: 'Unit of depth', choices: [['', 'automatic'], 'm', 'ft'] },
  {
    key: 'interpretation',
    label: 'Silty and clayey sands',
    choices: [
      ['', 'conduct'],
      ['b', 'do not conduct'],
    ],
  },
];

interface RoleProps {
  readonly found: Inspection;
  readonly columns: Options;
  onChange(columns: Options): void;
}

function SampleRoles({ found, columns, onChange }: RoleProps): VNode {
  const role = (key: string, label: string, none: string, required = false): VNode => (
    <Select
      label={label}
      required={required}
      value={String(columns[key] || '')}
      choices={[['', none], ...found.table!.columns]}
      onChange={(name) => onChange({ ...columns, [key]: name })}
    />
  );
  return (
    <>
      {role('value', 'Value to estimate', 'choose…', true)}
      {role('x', 'x (east)', 'choose…', true)}
      {role('y', 'y (north)', 'none')}
      {role('z', 'z (up), for 3-D', 'none')}
      {role('secondary', 'Secondary, for cokriging', 'none')}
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
  const roles = (names: readonly string[] | undefined, labels: Record<string, string>): OptionSpec[] =>
    Object.entries(names ? labels : {}).map(([key, label]) => ({
      key,
      label,
      choices: [['', 'automatic'], ...names!],
    }));
  const specs = [
    ...roles(found.table?.columns, { hole: 'Hole', top: 'Top', bottom: 'Bottom', description: 'Description' }),
    ...roles(found.collarColumns, { x: 'x (east)', y: 'y (north)', ground: 'Ground level' }),
    ...LOG_OPTIONS,
  ];
  return <OptionFields specs={specs} options={columns} onChange={onChange} />;
}

export interface ColumnsProps {
  readonly files: readonly UserFile[];
  /** What was chosen before, or what an example is known to need. */
  readonly preset?: Partial<Source>;
  /** An example needs no confirming. */
  readonly trusted?: boolean;
  onOpen(source: Source, site: Site): void;
}

export function Columns({ files, preset, trusted, onOpen }: ColumnsProps): VNode {
  const [swapped, setSwapped] = useState(preset?.file !== undefined && preset.file !== files[0]);
  const [file, collars] = swapped ? files.toReversed() : files;
  const [reading, setReading] = useState<Options>(preset?.reading ?? {});
  const [kind, setKind] = useState(preset?.kind);
  const [chosen, setChosen] = useState<Options>({
    ...preset?.columns,
    ...(preset?.secondary && { secondary: preset.secondary }),
  });
  const [source, setSource] = useState<Source>();
  const inspection = useJob('inspect', [file, collars, reading, kind]);
  const opening = useJob('open', source && [source]);
  const found = inspection.current;
  const columns = { ...found?.guess, ...chosen };

  const confirm = (): void => {
    if (!found) return;
    const { value, x, y, z, geographic, categorical, secondary } = columns;
    const roles =
      found.kind === 'logs'
        ? columns
        : {
            value,
            x,
            y: y || false,
            z: (y && z !== value && z) || false,
            geographic: geographic === true,
            categorical: categorical || undefined,
          };
    setSource({
      kind: found.kind,
      file,
      collars,
      reading,
      columns: roles,
      secondary: (secondary as string) || undefined,
    });
  };
  useEffect(() => void (trusted && confirm()), [found]);
  useEffect(() => opening.current && onOpen(source!, opening.current), [opening.current]);
  const startOver = (change: () => void): void => {
    change();
    setChosen({});
    setSource(undefined);
  };

  const Roles = found?.kind === 'logs' ? LogRoles : SampleRoles;
  return (
    <main class="sheet">
      <h2 class="lead">Confirm the columns of {file.name}</h2>
      <Status job={inspection} doing="Reading" />
      {found?.table && (
        <>
          <Table label="The first rows" columns={found.table.columns} rows={found.table.rows} />
          <p class="note">{found.table.rowCount.toLocaleString('en')} rows</p>
        </>
      )}
      {collars && (
        <p>
          The collars are in {collars.name}.{' '}
          <button type="button" onClick={() => startOver(() => setSwapped(!swapped))}>
            Swap the files
          </button>
        </p>
      )}
      <form
        noValidate={found?.kind === 'logs'}
        onSubmit={(event) => {
          event.preventDefault();
          confirm();
        }}
      >
        <div class="fields wide">
          {found?.table && !collars && (
            <Select
              label="Each row is"
              value={found.kind}
              choices={[
                ['samples', 'a sample'],
                ['logs', 'an interval of a drill log'],
              ]}
              onChange={(to) => startOver(() => setKind(to as Kind))}
            />
          )}
          {found && <Roles found={found} columns={columns} onChange={setChosen} />}
        </div>
        <details open={Boolean(inspection.error ?? opening.error) || undefined}>
          <summary>How to read the file</summary>
          <div class="fields wide">
            <OptionFields specs={READING} options={reading} onChange={setReading} />
          </div>
        </details>
        <Status job={opening} doing="Reading" />
        <button class="primary" disabled={!found}>
          Draw the map
        </button>
      </form>
    </main>
  );
}
