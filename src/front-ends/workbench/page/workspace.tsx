// All that is shown once a file is open, and the settings that it follows.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { findEstimator } from '../../../subjects/estimators.js';
import { firstPlan, firstSection } from '../cuts.js';
import { methodsFor } from '../methods.js';
import type { Method, Site, Source } from '../study.js';
import { CompareView } from './compare-view.js';
import { Checkbox, NumberField, plain, Select, Status, Table, Warnings } from './controls.js';
import { ExportCard } from './export-card.js';
import { BlockView, EstimateView, LevelControl, Preview } from './map-view.js';
import { MethodCard } from './method-card.js';
import { NextView, type Campaign } from './next-view.js';
import type { Look } from './pictures.js';
import { RealizationsView, simulationOptions, type Ensemble } from './realizations-view.js';
import type { View } from './reproduce.js';
import { useJob } from './use-job.js';
import { VariogramCard } from './variogram-card.js';

type Tab = View['tab'];

const TABS: Record<Tab, string> = {
  map: 'Map',
  compare: 'Compare',
  realizations: 'Realizations',
  next: 'Sample next',
};
const SCHEMES = ['viridis', 'cividis', 'magma', 'blues', 'blue-red', 'brown-teal'];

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
          {TABS[name]}
        </button>
      ))}
    </div>
  );
}

function FileNotes({ site, name }: { site: Site; name: string }): VNode | null {
  const { warnings, logs, lines } = site;
  const descriptions = logs?.descriptions.map(({ description, conductive, thickness }) => [
    description,
    conductive === null ? 'unknown' : conductive ? 'conductive' : 'not conductive',
    thickness,
  ]);
  if (warnings.length === 0 && !descriptions) return null;
  return (
    <section class="card" aria-label="The file">
      <h2>Reading the file</h2>
      {descriptions && (
        <details>
          <summary>How {descriptions.length} descriptions were classed</summary>
          <Table
            label="Descriptions"
            columns={['Description', 'Classed as', 'Thickness']}
            rows={descriptions.slice(0, 2000)}
          />
        </details>
      )}
      <Warnings
        warnings={warnings.map((each) => ({
          ...each,
          message: each.message.replace(`${name}: `, '').replace(/^./, (first) => first.toUpperCase()),
        }))}
        lines={lines}
      />
    </section>
  );
}

export function Workspace({ source, site }: { source: Source; site: Site }): VNode {
  const isBlock = site.bounds.length === 3;
  const [tab, setTab] = useState<Tab>('map');
  const [methods, setMethods] = useState(() => methodsFor(site).map((name): Method => ({ name, options: {} })));
  const [chosen, setChosen] = useState(methods[0].name);
  const [cell, setCell] = useState<number>();
  const [look, setLook] = useState<Look>({ scheme: 'viridis', contours: false, samples: true });
  const [plan, setPlan] = useState(() => (isBlock ? firstPlan(site) : undefined));
  const [section, setSection] = useState(() => (isBlock ? firstSection(site) : undefined));
  const [ensemble, setEnsemble] = useState<Ensemble>({ options: {}, index: 0 });
  const [campaign, setCampaign] = useState<Campaign>({ count: 5, mask: site.outline });
  const [compared, setCompared] = useState<Method[]>();

  const method = methods.find(({ name }) => name === chosen)!;
  const gridding = useJob('grids', [site, cell]);
  const fitting = useJob('fit', [site, method]);
  const [grids, fitted] = [gridding.value, fitting.value];
  const map = useJob('estimate', fitted && grids && [site.logs, fitted, grids, plan]);
  // A comparison outlives its tab, and is redone only when that is open again.
  if (tab === 'compare' && compared !== methods) setCompared(methods);
  const comparing = useJob('compare', compared && [site, compared]);

  const simulation = useMemo(
    () => simulationOptions(ensemble.options, method),
    [ensemble.options, method.variogram, method.variogram && method.options],
  );

  const stale = Boolean(fitting.error ?? gridding.error) || fitting.cancelled || fitted?.method.name !== chosen;
  const shared = { site, look, fitted, grids, map, stale };
  const editing = {
    site,
    method,
    fitting,
    onChange: (changed: Method) => setMethods(methods.map((old) => (old === method ? changed : old))),
  };
  const view = grids && {
    source,
    site,
    look,
    tab,
    method,
    methods,
    folds: comparing.value?.folds,
    grids,
    cell,
    realization: { options: simulation, index: ensemble.index },
    campaign,
    plan,
    section,
  };

  return (
    <main class="workspace">
      <section class="card results" aria-label="Results">
        <Tabs tabs={site.logs ? ['map', 'compare'] : (Object.keys(TABS) as Tab[])} tab={tab} onChange={setTab} />
        <div role="tabpanel" aria-label={TABS[tab]}>
          {plan && tab !== 'compare' && <LevelControl site={site} plan={plan} onChange={setPlan} />}
          {!map.value && !map.running && (tab === 'map' || tab === 'next') && (
            <p class="empty">
              {fitting.running ? 'The model is being fitted.' : 'There is no model yet. See the method.'}
            </p>
          )}
          {tab === 'map' &&
            (section ? (
              <BlockView {...shared} section={section} onSection={setSection} />
            ) : (
              <EstimateView {...shared} />
            ))}
          {tab === 'compare' && (
            <CompareView site={site} comparing={comparing} methods={methods} chosen={chosen} onUse={setChosen} />
          )}
          {tab === 'realizations' && (
            <RealizationsView
              {...shared}
              plan={plan}
              ensemble={ensemble}
              simulation={simulation}
              onChange={setEnsemble}
            />
          )}
          {tab === 'next' && <NextView {...shared} campaign={campaign} onChange={setCampaign} />}
          {tab !== 'compare' && !site.logs && (
            <div class="toolbar look">
              {!site.hasClasses && (
                <Select
                  label="Colors"
                  value={look.scheme!}
                  choices={SCHEMES}
                  onChange={(scheme) => setLook({ ...look, scheme: scheme as Look['scheme'] })}
                />
              )}
              <NumberField
                label="Cell size"
                value={cell}
                hint={grids && String(plain(grids.whole.step[0]))}
                onChange={setCell}
              />
              <Checkbox label="Samples" checked={look.samples} onChange={(samples) => setLook({ ...look, samples })} />
              {!site.hasClasses && (
                <Checkbox
                  label="Contours"
                  checked={look.contours}
                  onChange={(contours) => setLook({ ...look, contours })}
                />
              )}
            </div>
          )}
          {gridding.error && <Status job={gridding} doing="Laying out cells" />}
          {/* Above the variogram, these would move it under the pointer as they come and go. */}
          {!stale && tab !== 'compare' && <Warnings warnings={fitted?.model.warnings ?? []} lines={site.lines} />}
        </div>
      </section>
      <aside>
        <MethodCard {...editing} onSwitch={setChosen} />
        {findEstimator(chosen)?.help.variogramOf && (
          <VariogramCard {...editing}>
            <Preview {...shared} />
          </VariogramCard>
        )}
        <FileNotes site={site} name={source.file.name} />
      </aside>
      {view && <ExportCard fitted={gridding.current && fitting.current} view={view} />}
    </main>
  );
}
