// One study: its files and columns, or its results.
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { columnsNamedBy, libraryOptions, simulationOptionsOf } from '../methods.js';
import type { Method, Site, Source, Study } from '../study.js';
import { Columns } from './columns.js';
import { Status } from './controls.js';
import { Filters } from './filters.js';
import type { Ensemble } from './realizations-view.js';
import { useJob } from './use-job.js';
import { Kept, keptAs } from './use-kept.js';
import { Workspace } from './workspace.js';

export type Step = 'files' | 'work';

function namedColumns({ settings }: Study): string[] {
  const site = { hasClasses: false } as Site;
  const methods = keptAs<Record<string, Method>>(settings, 'methods').flatMap(Object.values);
  return columnsNamedBy([
    ...methods.map((method) => libraryOptions.bind(null, method, site)),
    ...keptAs<Ensemble>(settings, 'ensemble').map(({ options }) => simulationOptionsOf.bind(null, site, options)),
  ]);
}

export function StudyView(props: {
  study: Study;
  step: Step;
  trusted: boolean;
  onChange(change: (study: Study) => Study): void;
  onOpened(): void;
}): VNode {
  const { study, step, trusted, onChange, onOpened } = props;
  const { source, confirmed, settings } = study;
  const [isOpening, setOpening] = useState(false);
  const names = namedColumns(study);
  const named = useMemo(() => names, [JSON.stringify(names)]);
  const inspection = useJob('inspect', [source.files, source.reading, source.kind, source.columns.join as string]);
  const opening = useJob('open', confirmed && [source, named]);
  useEffect(() => {
    if (!isOpening || !opening.current) return;
    setOpening(false);
    onOpened();
  }, [isOpening, opening.current]);
  const change = (changes: Partial<Source>, isConfirmed = true): void =>
    onChange((old) => ({ ...old, source: { ...old.source, ...changes }, confirmed: isConfirmed }));

  if (step === 'files')
    return (
      <Columns
        {...{ source, trusted, inspection, opening }}
        onEdit={(changes) => change(changes, false)}
        onConfirm={(changes) => {
          change(changes);
          setOpening(true);
        }}
      />
    );
  const site = opening.value;
  const keep = (key: string, value: unknown): void =>
    onChange((old) => ({ ...old, settings: { ...old.settings, [key]: value } }));
  return (
    <Kept.Provider value={{ settings, keep }}>
      <Filters source={source} found={inspection.value} onChange={change} />
      <div class={site ? 'messages floating' : 'messages'}>
        <Status job={opening} doing="Reading" />
      </div>
      {site && (
        <Workspace
          key={site.scopes.variable}
          source={source}
          site={site}
          isRead={Boolean(opening.current)}
          onSource={change}
        />
      )}
    </Kept.Provider>
  );
}
