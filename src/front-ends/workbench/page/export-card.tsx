import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Fit, UserFile } from '../study.js';
import type { Jobs } from '../worker.js';
import { Field, Input, Select, Status } from './controls.js';
import { codeOf } from './code.js';
import { commandOf, reportCommand } from './command.js';
import type { View } from './reproduce.js';
import { useJob } from './use-job.js';

/** For grids of one, two and three dimensions. */
const FORMATS = [
  [['csv', 'CSV']],
  [
    ['tif', 'GeoTIFF'],
    ['asc', 'Esri ASCII'],
    ['csv', 'CSV'],
    ['gslib', 'GSLIB'],
    ['vtk', 'VTK'],
  ],
  [
    ['vtk', 'VTK'],
    ['gslib', 'GSLIB'],
    ['csv', 'CSV'],
  ],
] as const;
/** The browser has begun to save by then. */
const KEEP_BLOB_MS = 60_000;

function save({ name, bytes }: UserFile): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

function Snippet({ what, text }: { what: string; text: string }): VNode {
  const [told, setTold] = useState('');
  useEffect(() => setTold(''), [text]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setTold('Copied.');
    } catch {
      setTold('The browser would not copy it. Select the text instead.');
    }
  };
  return (
    <div class="snippet">
      <pre tabIndex={0} role="region" aria-label={`The ${what}`}>
        {/* A line must not break between the dashes of a flag. */}
        {text.split(/(--[\w-]+)/).map((part, index) => (index % 2 === 1 ? <span>{part}</span> : part))}
      </pre>
      <button type="button" onClick={copy}>
        Copy the {what}
      </button>{' '}
      <span role="status" class="note">
        {told}
      </span>
    </div>
  );
}

/** `fitted` is missing while the model does not match the settings, and there is then nothing to download. */
export function ExportCard({ fitted, view }: { fitted?: Fit; view: View }): VNode {
  const { site, tab, grids, plan, section } = view;
  const [crs, setCrs] = useState<string>();
  const formats = FORMATS[site.bounds.length - 1];
  const [format, setFormat] = useState<string>(formats[0][0]);
  const [request, setRequest] = useState<Parameters<Jobs['download']>>();
  const job = useJob('download', request);
  useEffect(() => {
    job.current?.forEach(save);
    if (job.current) setRequest(undefined);
  }, [job.current]);
  const stem = view.source.file.name.replace(/\.\w+$/, '');
  const realization = tab === 'realizations' ? view.realization : undefined;
  const takesCrs = format === 'tif' && !site.samples.geographic;
  const order = {
    site,
    grid: grids.whole,
    command: reportCommand(view),
    plan,
    section,
    realization,
    crs: takesCrs ? crs : undefined,
  };
  const isPartial = tab === 'map' && plan && !site.logs;
  const button = (what: string, ending: string): VNode => (
    <button
      type="button"
      disabled={!fitted}
      onClick={() => setRequest([{ ...order, fitted: fitted!, name: `${stem}-${ending}` }])}
    >
      Download the {what}
    </button>
  );
  return (
    <section class="card export" aria-label="Take it with you">
      <h2>Take it with you</h2>
      <div class="toolbar">
        <Select label="Raster format" value={format} choices={formats} onChange={setFormat} />
        {takesCrs && (
          <Field label="Coordinate system">
            {(id) => (
              <Input
                id={id}
                value={crs ?? ''}
                hint={site.crs ?? 'EPSG:…'}
                onChange={(text) => setCrs(text || undefined)}
              />
            )}
          </Field>
        )}
        <div class="buttons">
          {button('raster', `${realization ? `realization-${realization.index + 1}` : 'estimate'}.${format}`)}
          {button('report', 'report.html')}
          {button('model', 'model.aquifold')}
        </div>
      </div>
      <Status job={job} doing="Writing" />
      <Snippet what="command" text={commandOf(view)} />
      <details>
        <summary>The same in JavaScript{isPartial && ', with the section too'}</summary>
        <Snippet what="code" text={codeOf(view)} />
      </details>
    </section>
  );
}
