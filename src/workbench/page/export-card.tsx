import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Fit, Site, UserFile } from '../study.js';
import type { Jobs } from '../worker.js';
import { Select, Status } from './controls.js';
import { codeOf, commandOf, type View } from './reproduce.js';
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
        {text}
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
export function ExportCard({ site, fitted, view }: { site: Site; fitted?: Fit; view: View }): VNode {
  const formats = FORMATS[site.bounds.length - 1];
  const [format, setFormat] = useState<string>(formats[0][0]);
  const [request, setRequest] = useState<Parameters<Jobs['download']>>();
  const job = useJob('download', request);
  useEffect(() => {
    job.current?.forEach(save);
    if (job.current) setRequest(undefined);
  }, [job.current]);
  const stem = view.source.file.name.replace(/\.\w+$/, '');
  const command = commandOf({ ...view, tab: 'map' }).replace(/map\.png$/, 'report.html');
  const button = (what: string, ending: string): VNode => (
    <button
      type="button"
      disabled={!fitted}
      onClick={() => setRequest([site, fitted!, view.grids.whole, `${stem}-${ending}`, command])}
    >
      Download the {what}
    </button>
  );
  return (
    <section class="card export" aria-label="Take it with you">
      <h2>Take it with you</h2>
      <div class="toolbar">
        <Select label="Raster format" value={format} choices={formats} onChange={setFormat} />
        <div class="buttons">
          {button('raster', `estimate.${format}`)}
          {button('report', 'report.html')}
          {button('model', 'model.aquifold')}
        </div>
      </div>
      <Status job={job} doing="Writing" />
      <Snippet what="command" text={commandOf(view)} />
      <details>
        <summary>The same in JavaScript</summary>
        <Snippet what="code" text={codeOf(view)} />
      </details>
    </section>
  );
}
