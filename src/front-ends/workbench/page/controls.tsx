// Labeled inputs, and the state of a job. They are the browser's own elements, so they work by keyboard.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import type { Warning } from '../../../index.js';
import { formatNumber } from '../../../plot/index.js';
import type { Options } from '../study.js';
import type { Job } from './use-job.js';

/** Without grouping or a typographic minus, for inputs. */
export const plain = (value: number, digits = 4): number => Number(value.toPrecision(digits));

export function Field({ label, children }: { label: string; children: (id: string) => VNode }): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children(id)}
    </div>
  );
}

export type Choices = readonly (string | readonly [value: string, label: string])[];

export function Select(props: {
  label: string;
  value: string;
  choices: Choices;
  required?: boolean;
  onChange(value: string): void;
}): VNode {
  const pairs = props.choices.map((choice) => (typeof choice === 'string' ? [choice, choice] : choice));
  return (
    <Field label={props.label}>
      {(id) => (
        <select
          id={id}
          value={props.value}
          required={props.required}
          onChange={(event) => props.onChange(event.currentTarget.value)}
        >
          {pairs.map(([value, label]) => (
            <option value={value}>{label}</option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Keeps what is being typed, however often the page is redrawn, and reports it on Enter or on leaving. */
export function Input(props: {
  id?: string;
  label?: string;
  value: string;
  numeric?: boolean;
  hint?: string;
  onChange(text: string): void;
}): VNode {
  const [draft, setDraft] = useState<string>();
  useEffect(() => setDraft(undefined), [props.value]);
  return (
    <input
      id={props.id}
      aria-label={props.label}
      {...(props.numeric ? { type: 'number', step: 'any' } : { type: 'text', spellcheck: false })}
      value={draft ?? props.value}
      placeholder={props.hint}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onChange={(event) => props.onChange(event.currentTarget.value.trim())}
    />
  );
}

export function NumberField(props: {
  label: string;
  value?: number;
  hint?: string;
  onChange(value?: number): void;
}): VNode {
  const change = (text: string): void => props.onChange(text === '' ? undefined : Number(text));
  return (
    <Field label={props.label}>
      {(id) => <Input id={id} numeric value={String(props.value ?? '')} hint={props.hint} onChange={change} />}
    </Field>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange(checked: boolean): void }): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** A slider beside its number. A typed number may lie beyond the slider's ends. */
export function Slider(props: {
  label: string;
  value: number;
  min: number;
  max: number;
  step?: number;
  onChange(value: number): void;
}): VNode {
  const { label, value, min, max, step = 10 ** Math.floor(Math.log10((max - min) / 100 || 1)), onChange } = props;
  const id = useId();
  // Coordinates need more digits than their slider's span suggests.
  const rounded = plain(value, Math.max(4, Math.min(12, Math.ceil(Math.log10(Math.abs(value) / step)) + 1)));
  return (
    <div class="slider">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        min={Math.ceil(min / step) * step}
        max={max}
        step={step}
        value={value}
        onInput={(event) => onChange(plain(event.currentTarget.valueAsNumber, 12))}
      />
      <Input
        numeric
        label={`${label} as a number`}
        value={String(rounded)}
        onChange={(text) => text && onChange(Number(text))}
      />
    </div>
  );
}

/** An option of the library as a control. One that is left empty keeps the library's default. */
export interface OptionSpec {
  readonly key: string;
  readonly label: string;
  readonly type?: 'number' | 'text' | 'check';
  /** The first stands for the default. */
  readonly choices?: Choices;
  readonly hint?: string;
  /** Shown while the pointer rests on it. */
  readonly about?: string;
  /** The default of a check. */
  readonly checked?: boolean;
}

export function OptionFields(props: {
  specs: readonly OptionSpec[];
  options: Options;
  onChange(options: Options): void;
}): VNode {
  const control = ({ key, label, type, choices, hint = 'automatic', checked = false }: OptionSpec): VNode => {
    const value = props.options[key];
    const set = (to: Options[string]): void => props.onChange({ ...props.options, [key]: to });
    const setText = (text: string): void => set(text === '' ? undefined : type === 'number' ? Number(text) : text);
    if (type === 'check')
      return (
        <Checkbox
          label={label}
          checked={Boolean(value ?? checked)}
          onChange={(on) => set(on === checked ? undefined : on)}
        />
      );
    if (choices) return <Select label={label} value={String(value ?? '')} choices={choices} onChange={setText} />;
    return (
      <Field label={label}>
        {(id) => (
          <Input id={id} numeric={type === 'number'} value={String(value ?? '')} hint={hint} onChange={setText} />
        )}
      </Field>
    );
  };
  return (
    <>
      {props.specs.map((spec) => (
        <div key={spec.key} class="contents" title={spec.about}>
          {control(spec)}
        </div>
      ))}
    </>
  );
}

/** Progress with a button to cancel, or what went wrong. */
export function Status({ job, doing }: { job: Job<unknown>; doing: string }): VNode | null {
  if (job.error)
    return (
      <p class="error" role="alert">
        {withWholeFlags(job.error)}
      </p>
    );
  if (job.cancelled)
    return (
      <div class="status" role="status">
        {doing} was cancelled.{' '}
        <button type="button" onClick={job.retry}>
          Run again
        </button>
      </div>
    );
  if (!job.running) return null;
  return (
    <div class="status running" role="status">
      {doing}… <progress aria-label={doing} value={job.progress} />{' '}
      <button type="button" onClick={job.cancel}>
        Cancel
      </button>
    </div>
  );
}

/** A line must not break between the dashes of a flag. */
export const withWholeFlags = (text: string): ComponentChildren =>
  text.split(/(--[\w-]+)/).map((part, index) => (index % 2 === 1 ? <span class="flag">{part}</span> : part));

const LINES_SHOWN = 6;

export function Warnings({
  warnings,
  lines,
}: {
  warnings: readonly Warning[];
  lines?: ArrayLike<number>;
}): VNode | null {
  const where = ({ rows }: Warning): string =>
    lines && rows.length > 0
      ? ` (line ${rows
          .slice(0, LINES_SHOWN)
          .map((row) => lines[row])
          .join(', ')}${rows.length > LINES_SHOWN ? ' and more' : ''})`
      : '';
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings">
      {warnings.map((warning) => (
        <li>{withWholeFlags(warning.message + where(warning))}</li>
      ))}
    </ul>
  );
}

export function Table(props: {
  label: string;
  columns: readonly string[];
  rows: readonly (readonly ComponentChildren[])[];
}): VNode {
  const kinds = props.columns.map((_, column) =>
    props.rows.some((row) => typeof row[column] === 'number') ? 'number' : undefined,
  );
  return (
    <div class="table" tabIndex={0} role="region" aria-label={props.label}>
      <table>
        <thead>
          <tr>
            {props.columns.map((name, column) => (
              <th class={kinds[column]}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {props.rows.map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td class={kinds[column]}>{typeof cell === 'number' ? formatNumber(cell) : cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Options that are seldom needed. */
export function MoreOptions(props: Parameters<typeof OptionFields>[0]): VNode | null {
  if (props.specs.length === 0) return null;
  const count = props.specs.filter(({ key }) => props.options[key] !== undefined).length;
  return (
    <details>
      <summary>More options{count > 0 && ` (${count} set)`}</summary>
      <div class="fields wide">
        <OptionFields {...props} />
      </div>
    </details>
  );
}
