// All that is shown once a file is open, and the settings that it follows.
import type { VNode } from 'preact';
import { findEstimator } from '../../../subjects/estimators.js';
import { fileOf } from '../files.js';
import { methodsFor } from '../methods.js';
import type { Site, Source } from '../study.js';
import { CompareView } from './compare-view.js';
import { Status, Warnings } from './controls.js';
import { ExportCard } from './export-card.js';
import { FileNotes } from './file-notes.js';
import { LiveMap } from './live-map.js';
import { FenceView, SurfacesView } from './log-views.js';
import { LookControls } from './look-controls.js';
import { BlockView, EstimateView, LevelControl, Preview, TimeControl } from './map-view.js';
import { MethodCard } from './method-card.js';
import { NextView } from './next-view.js';
import { EnsembleControls, RealizationsView } from './realizations-view.js';
import type { View } from './reproduce.js';
import { SampleCard } from './sample-card.js';
import { useWork } from './use-work.js';
import { VariogramCard } from './variogram-card.js';

type Tab = View['tab'];
type Work = ReturnType<typeof useWork>;

const TABS: Record<Tab, string> = {
  live: 'Map',
  map: 'Figure',
  surfaces: 'Surfaces',
  fence: '3-D',
  compare: 'Compare',
  realizations: 'Realizations',
  next: 'Sample next',
};
const titleOf = (tab: Tab, tabs: readonly Tab[]): string =>
  tab === 'map' && tabs[1] === 'live' ? 'Slices' : TABS[tab];

function Tabs({ tabs, tab, onChange }: { tabs: Tab[]; tab: Tab; onChange(tab: Tab): void }): VNode {
  const press = ({ key, currentTarget }: KeyboardEvent): void => {
    const by = { ArrowRight: 1, ArrowLeft: tabs.length - 1 }[key];
    if (!by) return;
    const next = (tabs.indexOf(tab) + by) % tabs.length;
    onChange(tabs[next]);
    ((currentTarget as Element).children[next] as HTMLElement).focus();
  };
  return (
    <div role="tablist" onKeyDown={press}>
      {tabs.map((name) => (
        <button
          type="button"
          role="tab"
          aria-selected={name === tab}
          tabIndex={name === tab ? 0 : -1}
          onClick={() => onChange(name)}
        >
          {titleOf(name, tabs)}
        </button>
      ))}
    </div>
  );
}

function OpenView({ work }: { work: Work }): VNode {
  const { view, shared, realization } = work;
  const { source, site, tab, plan, section } = view;
  if (tab === 'live') return <LiveMap {...shared} source={source} />;
  if (tab === 'surfaces') return <SurfacesView {...shared} surface={view.surface!} onChange={work.setSurface} />;
  if (tab === 'fence') return <FenceView {...shared} section={section!} fence={view.fence!} onChange={work.setFence} />;
  if (tab === 'next') return <NextView {...shared} campaign={view.campaign} onChange={work.setCampaign} />;
  if (tab === 'compare')
    return (
      <CompareView
        site={site}
        comparing={work.comparing}
        methods={view.methods}
        chosen={view.method.name}
        onUse={work.setChosen}
      />
    );
  if (tab === 'realizations' && !site.logs)
    return (
      <RealizationsView
        {...shared}
        plan={plan}
        index={view.realization.index}
        simulation={view.realization.options}
        method={view.method}
      />
    );
  if (!section) return <EstimateView {...shared} />;
  return <BlockView {...shared} section={section} realization={realization} onSection={work.setSection} />;
}

function NoModel({ tab, fitting }: Pick<Work, 'fitting'> & { tab: Tab }): VNode | null {
  // These two fit their own, and the live map must not jump when the first fit arrives.
  if (tab === 'compare' || tab === 'realizations' || (tab === 'live' && !fitting.error)) return null;
  return (
    <p class={tab === 'live' ? 'note' : 'empty'}>
      {fitting.running ? 'The model is being fitted.' : 'There is no model yet. See the method.'}
    </p>
  );
}

interface WorkspaceProps {
  readonly source: Source;
  readonly site: Site;
  readonly isRead: boolean;
  onSource(changes: Partial<Source>): void;
}

function Results({ source, site, isRead, onSource }: WorkspaceProps): VNode {
  const work = useWork(source, site, isRead);
  const { view, shared, tabs, gridding, fitting } = work;
  const { tab, method, plan } = view;
  const { fitted, grids, map, stale } = shared;
  const editing = { site, method, fitting, onChange: work.setMethod };
  const isSliced = tab === 'map' || tab === 'live' || tab === 'realizations' || tab === 'next';
  return (
    <div class="workspace">
      <section class="card results" aria-label="Results">
        <Tabs tabs={tabs} tab={tab} onChange={work.setTab} />
        <div role="tabpanel" aria-label={titleOf(tab, tabs)}>
          {tab === 'realizations' && (
            <EnsembleControls site={site} ensemble={work.ensemble} onChange={work.setEnsemble} />
          )}
          {plan && isSliced && <LevelControl site={site} plan={plan} onChange={work.setPlan} />}
          {site.timeline && tab !== 'compare' && <TimeControl site={site} time={work.time} onChange={work.setTime} />}
          {!map.value && !map.running && <NoModel tab={tab} fitting={fitting} />}
          <OpenView work={work} />
          {tab !== 'compare' && !site.logs && <LookControls work={work} />}
          {gridding.error && <Status job={gridding} doing="Laying out cells" />}
          {/* Above the variogram, these would move it under the pointer as they come and go. */}
          {!stale && tab !== 'compare' && (
            <Warnings warnings={fitted?.warnings ?? []} lines={fitting.current && site.lines} />
          )}
        </div>
      </section>
      <aside aria-label="Settings">
        {site.lines && (
          <SampleCard
            {...shared}
            source={source}
            fitted={fitting.current}
            onExclude={(exclude) => onSource({ exclude })}
          />
        )}
        <MethodCard {...editing} onSwitch={work.setChosen} />
        {findEstimator(method.name)?.help.variogramOf && (
          <VariogramCard {...editing}>
            <Preview {...shared} />
          </VariogramCard>
        )}
        <FileNotes site={site} name={fileOf(source, 'samples')!.name} />
      </aside>
      {grids && (
        <ExportCard fitted={gridding.current && fitting.current} view={{ ...view, grids }} onFormat={work.setFormat} />
      )}
    </div>
  );
}

export function Workspace(props: WorkspaceProps): VNode {
  if (methodsFor(props.site).length > 0) return <Results {...props} />;
  return (
    <p class="error messages" role="alert">
      No method takes these values together with their time, covariates or barriers. Leave one of those out.
    </p>
  );
}
