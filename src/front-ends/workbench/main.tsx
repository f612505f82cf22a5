// The page: choose a file, confirm its columns, work on it.
import { render, type VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { Columns, type ColumnsProps } from './page/columns.js';
import { fetchExample, FileButton, readFiles, Start, type Example } from './page/start.js';
import { Workspace } from './page/workspace.js';
import type { Site, Source, UserFile } from './study.js';

const MAX_FILE_BYTES = 200_000_000;

type Opened = Omit<ColumnsProps, 'onOpen'> & { readonly key: number; readonly source?: Source; readonly site?: Site };

function App(): VNode {
  const [opened, setOpened] = useState<Opened>();
  const [problem, setProblem] = useState('');
  const [fault, clearFault] = useErrorBoundary();
  const show = (next?: Opened): void => {
    clearFault();
    setProblem('');
    setOpened(next);
    scrollTo(0, 0);
  };
  const begin = (loading: Promise<UserFile[]>, more?: Partial<Opened>): void => {
    loading.then(
      (files) => show({ key: performance.now(), files, ...more }),
      (error: Error) => setProblem(error.message),
    );
  };
  const openFiles = (files: File[]): void => {
    const huge = files.find(({ size }) => size > MAX_FILE_BYTES);
    if (files.length > 2) setProblem('Open one file, or two: drill logs and their collars.');
    else if (huge)
      setProblem(`${huge.name} is past the workbench's limit of ${MAX_FILE_BYTES / 1e6} MB. The command can read it.`);
    // Of two files, the collars are the smaller.
    else if (files.length > 0) begin(readFiles(files.toSorted((a, b) => b.size - a.size)));
  };
  const openExample = (example: Example): void =>
    begin(fetchExample(example), { trusted: true, preset: { columns: example.columns } });
  useEffect(() => {
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      openFiles([...(event.dataTransfer?.files ?? [])]);
    };
  });

  const { source, site } = opened ?? {};
  const page = (): VNode => {
    if (!opened) return <Start onFiles={openFiles} onExample={openExample} />;
    if (source && site) return <Workspace key={opened.key} source={source} site={site} />;
    return <Columns {...opened} onOpen={(chosen, read) => show({ ...opened, source: chosen, site: read })} />;
  };
  return (
    <>
      <header>
        <h1>
          Aquifold <span>workbench</span>
        </h1>
        {source && site && (
          <>
            <p>
              <b>{source.file.name}</b> ·{' '}
              {site.logs
                ? `${site.logs.holes.length} holes`
                : `${site.name} · ${site.samples.x.length.toLocaleString('en')} rows`}
            </p>
            <button type="button" onClick={() => show({ key: opened!.key, files: opened!.files, preset: source })}>
              Columns
            </button>
          </>
        )}
        {opened && <FileButton label="Open a file" onFiles={openFiles} />}
        {opened && (
          <button type="button" onClick={() => show()}>
            Examples
          </button>
        )}
      </header>
      {(problem || fault) && (
        <p class="error" role="alert">
          {problem || `This could not be drawn. ${fault.message}`}
        </p>
      )}
      {!fault && page()}
    </>
  );
}

render(<App />, document.body);
