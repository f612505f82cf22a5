// The page, in Preact: page/ holds its parts, and jobs/ what its workers run.
// Choose files, confirm their columns, work on them. The address says which, so Back and Reload lose nothing.
import { render, type VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { fileOf, stemOf } from './files.js';
import { Status } from './page/controls.js';
import { save } from './page/save.js';
import { fetchExample, FileButton, readFiles, Start, type Example } from './page/start.js';
import { recall, remember } from './page/storage.js';
import { StudyView, type Step } from './page/study-view.js';
import { useAction } from './page/use-job.js';
import { isStudy, MAX_FILE_BYTES, STUDY_ENDING, unpackStudy } from './study-file.js';
import type { Source, Study, UserFile } from './study.js';

const BLANK: Study = { source: { files: [], reading: {}, columns: {} }, confirmed: false, settings: {} };

const stepInAddress = (): Step | undefined => (['files', 'work'] as const).find((step) => location.hash === `#${step}`);

function App({ recalled }: { recalled?: Study }): VNode {
  const [study, setStudy] = useState(recalled);
  /** Another study gets another key. An example is trusted, so that its columns need no confirming. */
  const [opened, setOpened] = useState({ key: 0, trusted: false });
  const [asked, setAsked] = useState(stepInAddress);
  const [problem, setProblem] = useState('');
  const [isKept, setKept] = useState(true);
  const [fault, clearFault] = useErrorBoundary();
  const step = study && asked && (study.confirmed ? asked : 'files');
  const arrive = (): void => {
    clearFault();
    setProblem('');
    setAsked(stepInAddress());
    scrollTo(0, 0);
  };
  const go = (next?: Step): void => {
    if (next !== stepInAddress()) history.pushState(null, '', next ? `#${next}` : location.pathname);
    arrive();
  };
  const begin = (next: Study, trusted = false): void => {
    setStudy(next);
    setOpened({ key: opened.key + 1, trusted });
    go(next.confirmed ? 'work' : 'files');
  };
  const [adding, add] = useAction('addFiles');
  const [packing, pack] = useAction('packStudy');
  const fail = (error: Error): void => setProblem(error.message);

  const start = (files: UserFile[], preset?: Partial<Source>): void =>
    add([BLANK.source, files], ({ source }) =>
      begin({ ...BLANK, source: { ...source, ...preset } }, preset !== undefined),
    );
  const take = (files: UserFile[]): void => {
    const saved = files.find(({ name }) => isStudy(name));
    if (saved && files.length > 1) throw new Error(`Open ${saved.name} alone, and then add the other files.`);
    if (saved) return begin(unpackStudy(saved));
    if (!step) return start(files);
    add([study!.source, files], ({ source, notice = '' }) => {
      setStudy((old) => ({ ...old!, source, confirmed: false }));
      go('files');
      setProblem(notice);
    });
  };
  const openFiles = (files: File[]): void => {
    const huge = files.find(({ name, size }) => size > MAX_FILE_BYTES && !isStudy(name));
    if (huge)
      setProblem(`${huge.name} is past the workbench's limit of ${MAX_FILE_BYTES / 1e6} MB. The command can read it.`);
    else if (files.length > 0) readFiles(files).then(take).catch(fail);
  };
  const openExample = (example: Example): void =>
    void fetchExample(example).then((files) => start(files, { columns: example.columns }), fail);

  useEffect(() => {
    window.onpopstate = arrive;
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      openFiles([...(event.dataTransfer?.files ?? [])]);
    };
  });
  useEffect(() => void (study && remember(study).then(setKept)), [study]);

  const name = (study && fileOf(study.source, 'samples')?.name) ?? 'untitled';
  const button = (label: string, onClick: () => void): VNode => (
    <button type="button" onClick={onClick}>
      {label}
    </button>
  );
  const message = problem || (fault && `This could not be drawn. ${fault.message}`);
  return (
    <>
      <header>
        <h1>
          Aquifold <span>workbench</span>
        </h1>
        {step && <p>{name}</p>}
        {step === 'work' && button('Columns', () => go('files'))}
        {step && <FileButton label="Add files" onFiles={openFiles} />}
        {step &&
          button('Save the study', () => pack([study!], (bytes) => save({ name: stemOf(name) + STUDY_ENDING, bytes })))}
        {step && button('New study', () => go())}
        {study && !step && button(`Back to ${name}`, () => go('work'))}
      </header>
      <main>
        <div class="messages">
          <Status job={adding} doing="Reading" />
          <Status job={packing} doing="Saving" />
          {message && (
            <p class="error" role="alert">
              {message}
            </p>
          )}
          {step && !isKept && (
            <p class="error" role="status">
              This browser will not store the study, so a reload would lose it. Save it to a file.
            </p>
          )}
        </div>
        {!step && <Start onFiles={openFiles} onExample={openExample} />}
        {step && !fault && (
          <StudyView
            key={opened.key}
            trusted={opened.trusted}
            study={study!}
            step={step}
            onChange={(change) => setStudy((old) => change(old!))}
            onOpened={() => {
              setOpened({ ...opened, trusted: false });
              go('work');
            }}
          />
        )}
      </main>
    </>
  );
}

void recall().then((study) => render(<App recalled={study} />, document.body));
