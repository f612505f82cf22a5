// Which rows are mapped: an analyte, a date, or all dates together.
import type { VNode } from 'preact';
import type { Filter, Inspection } from '../jobs/inspection.js';
import type { Source } from '../study.js';
import { Checkbox, Field, Input, Select } from './controls.js';

export function Filters(props: {
  source: Source;
  found?: Inspection;
  onChange(changes: Partial<Source>): void;
}): VNode | null {
  const { source, found, onChange } = props;
  const { where = {}, date = '', columns } = source;
  const { dates, filters = [] } = found ?? {};
  const offered = filters.filter(({ column }) => column !== columns.value || column in where);
  if (offered.length === 0 && !dates) return null;
  const menu = ({ column, values }: Filter): VNode => (
    <Select
      key={column}
      label={column}
      value={where[column] ?? ''}
      choices={[['', 'all'], ...values]}
      onChange={(value) =>
        onChange({
          where: Object.fromEntries(Object.entries({ ...where, [column]: value }).filter(([, kept]) => kept)),
        })
      }
    />
  );
  const [main, others] = [true, false].map((wanted) =>
    offered.filter(({ column, isNeeded }) => (isNeeded || column in where) === wanted),
  );
  return (
    <section class="toolbar filters" aria-label="Rows">
      {main.map(menu)}
      {dates && !columns.time && (
        <Field label="Date">
          {(id) => (
            <Input
              id={id}
              value={date}
              hint="latest, 2024 or FROM..TO"
              onChange={(text) => onChange({ date: text || undefined })}
            />
          )}
        </Field>
      )}
      {dates && !columns.z && (
        <Checkbox
          label="All dates, with a time slider"
          checked={Boolean(columns.time)}
          onChange={(on) => onChange({ columns: { ...columns, time: on ? dates : undefined } })}
        />
      )}
      {others.length > 0 && (
        <details>
          <summary>Filter the rows</summary>
          <div class="toolbar">{others.map(menu)}</div>
        </details>
      )}
    </section>
  );
}
