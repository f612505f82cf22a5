// One sample's row and its error in cross-validation; the samples that are flagged; and those that are left out.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Fit, Site, Source } from '../study.js';
import { NumberField, Status, Table } from './controls.js';
import { valueOf, written } from './pictures.js';
import { useJob } from './use-job.js';

const MOST_LISTED = 24;

interface SampleProps {
  readonly source: Source;
  readonly site: Site;
  /** Missing while the model does not match the rows. */
  readonly fitted?: Fit;
  readonly picked?: number;
  onLine(line?: number): void;
  onExclude(lines: number[]): void;
}

function judged(
  site: Site,
  row: number,
  others: { estimate?: Float64Array; variance?: Float64Array; class?: ArrayLike<unknown> },
): string {
  const measured = `Measured: ${valueOf(site, row)}.`;
  if (!others.estimate) return `${measured} From the other samples: ${written(others.class![row])}.`;
  const estimate = others.estimate[row];
  const error = estimate - (site.samples.values[row] as number);
  if (Number.isNaN(error)) return `${measured} The other samples give no estimate here.`;
  const deviations = Math.abs(error) / Math.sqrt(others.variance?.[row] ?? NaN);
  const size = Number.isFinite(deviations) ? `, or ${deviations.toFixed(1)} standard deviations` : '';
  const verdict = site.samples.belowLimit?.[row] ? '' : ` The error is ${written(error)}${size}.`;
  return `${measured} From the other samples: ${written(estimate)}.${verdict}`;
}

export function SampleCard({ source, site, fitted, picked, onLine, onExclude }: SampleProps): VNode {
  const { exclude = [] } = source;
  const row = picked === undefined ? -1 : Array.from(site.lines!).indexOf(picked);
  const cells = useJob('readRow', row >= 0 && !exclude.includes(picked!) && [source, picked!]);
  // All samples are validated at once, so the result outlives the one that is picked.
  const [validated, setValidated] = useState<Fit>();
  if (row >= 0 && fitted && validated !== fitted) setValidated(fitted);
  const validation = useJob('validate', fitted && validated === fitted && [site, fitted]);
  const card = useRef<HTMLElement>(null);
  useEffect(() => void (picked !== undefined && card.current!.scrollIntoView({ block: 'nearest' })), [picked]);
  const flagged = [...(fitted?.flagged.keys() ?? [])];
  const buttons = (title: string, lines: readonly number[], verb: string, act: (line: number) => void): VNode | false =>
    lines.length > 0 && (
      <div class="buttons lines">
        {title}
        {lines.map((line) => (
          <button type="button" key={line} onClick={() => act(line)}>
            {verb} line {line}
          </button>
        ))}
      </div>
    );
  return (
    <section class="card" aria-label="Samples" ref={card}>
      <div class="fields">
        <NumberField label="Sample on line" value={picked} hint="click one" onChange={onLine} />
        {row >= 0 && (
          <button
            type="button"
            onClick={() => {
              onExclude([...new Set([...exclude, picked!])].sort((a, b) => a - b));
              onLine();
            }}
          >
            Leave it out
          </button>
        )}
      </div>
      {picked !== undefined && row < 0 && <p role="status">No sample on this map comes from line {picked}.</p>}
      {row >= 0 && (
        <>
          {fitted?.flagged.has(picked!) && <p class="error">{fitted.flagged.get(picked!)}</p>}
          {site.names?.[row] && <h2>{site.names[row]}</h2>}
          <p role="status">{validation.current && judged(site, row, validation.current)}</p>
          <Status job={validation} doing="Cross-validating" />
          <Status job={cells} doing="Reading" />
          {cells.current && <Table label="Its row" columns={['Column', 'Value']} rows={cells.current} />}
        </>
      )}
      {buttons(
        `Flagged${flagged.length > MOST_LISTED ? `, the first of ${flagged.length}` : ''}:`,
        flagged.slice(0, MOST_LISTED),
        'Show',
        onLine,
      )}
      {buttons('Left out:', exclude, 'Put back', (line) => onExclude(exclude.filter((other) => other !== line)))}
    </section>
  );
}
