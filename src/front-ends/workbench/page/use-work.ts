// The settings of an open site, and the jobs that follow them.
import { useMemo, useState } from 'preact/hooks';
import { outputsOf } from '../../shared/bands.js';
import { firstPlan, firstSection } from '../cuts.js';
import { methodsFor } from '../methods.js';
import type { Fit, Method, Plan, Section, Site, Source } from '../study.js';
import { levelsIn, USUAL_SCHEME, usualLevels, type Look, type LookChoice } from './look.js';
import type { Campaign } from './next-view.js';
import { simulationOptions, type Ensemble } from './realizations-view.js';
import { formatsOf, type View } from './reproduce.js';
import { useJob } from './use-job.js';
import { useKept } from './use-kept.js';

type Tab = View['tab'];

function tabsOf(site: Site, fitted?: Fit): Tab[] {
  const { logs, logged, timeline, bounds } = site;
  const offered: Record<Tab, unknown> = {
    live: bounds.length > 1,
    map: true,
    surfaces: logged === 'units' || fitted?.surfaces?.length,
    fence: logs,
    compare: !logs || logged === 'soils',
    realizations: logged !== 'units' && !timeline,
    next: !logs,
  };
  // In 3-D, the slice with its section says more than the slice alone.
  const first: Tab[] = bounds.length === 3 ? ['map'] : [];
  return [...new Set([...first, ...(Object.keys(offered) as Tab[])])].filter((tab) => offered[tab]);
}

const among = <Choice>(choices: readonly Choice[], wanted: Choice, usual = choices[0]): Choice =>
  choices.includes(wanted) ? wanted : usual;

/** `isRead` is false while the site is from earlier settings. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type
export function useWork(source: Source, site: Site, isRead: boolean) {
  const { frame, variable } = site.scopes;
  const isBlock = site.bounds.length === 3;
  const names = methodsFor(site);
  const [wantedTab, setTab] = useKept<Tab>('', 'tab');
  const [choice, setLook] = useKept<LookChoice>('', 'look', () => ({
    scheme: USUAL_SCHEME,
    contours: false,
    samples: true,
  }));
  const [levelText, setLevelText] = useKept(variable, 'levels', () => '');
  const [wantedFormat, setFormat] = useKept<string>('', 'format');
  const [cell, setCell] = useKept<number | undefined>(frame, 'cell');
  const [plan, setPlan] = useKept<Plan | undefined>(frame, 'plan', () => (isBlock ? firstPlan(site) : undefined));
  const [section, setSection] = useKept<Section | undefined>(frame, 'section', () =>
    isBlock ? firstSection(site) : undefined,
  );
  const [fence, setFence] = useKept(frame, 'fence', () => ({
    azimuth: 25,
    tilt: 35,
    followsSection: false as boolean,
  }));
  const [wantedTime, setTime] = useKept<number | undefined>(frame, 'time');
  const [wantedCampaign, setCampaign] = useKept<Campaign>(frame, 'campaign', () => ({ count: 5, isInside: true }));
  const [edited, setEdited] = useKept<Record<string, Method>>(variable, 'methods', () => ({}));
  const [wantedName, setChosen] = useKept<string>(variable + (source.secondary ?? ''), 'chosen');
  const [wantedLimit, setLimit] = useKept<number | undefined>(variable, 'limit');
  const [wantedSurface, setSurface] = useKept<string>(variable, 'surface');
  const [ensemble, setEnsemble] = useKept<Ensemble>(variable, 'ensemble', () => ({ options: {}, index: 0 }));
  const [compared, setCompared] = useState<[Site, Method[]]>();
  const [picked, onLine] = useState<number>();

  const usual = useMemo(() => names.map((name): Method => ({ name, options: {} })), [String(names)]);
  const methods = useMemo(() => usual.map((each) => edited[each.name] ?? each), [usual, edited]);
  const method = methods[names.indexOf(among(names, wantedName))];
  const gridding = useJob('grids', isRead && [source, site, cell]);
  const fitting = useJob('fit', isRead && [site, method]);
  const fitted = fitting.value;
  const times = site.timeline?.times ?? [];
  const time = among(times, wantedTime!, times.at(-1));
  const grids = useMemo(
    () =>
      gridding.value &&
      (time === undefined ? gridding.value : { ...gridding.value, whole: { ...gridding.value.whole, time } }),
    [gridding.value, time],
  );
  const tabs = tabsOf(site, fitted);
  const tab = among(tabs, wantedTab);
  const takesLimit =
    fitted &&
    !fitted.showsClasses &&
    outputsOf(fitted.model).includes('exceedance') &&
    (tab === 'live' || tab === 'map');
  const limit = takesLimit ? wantedLimit : undefined;
  const takesContours =
    !site.logs && !site.hasClasses && !fitted?.showsClasses && limit === undefined && site.bounds.length > 1;
  const look = useMemo((): Look => {
    const levels = choice.contours && takesContours ? (levelText ? levelsIn(levelText) : usualLevels(site)) : undefined;
    return { ...choice, levels: levels?.length ? levels : undefined };
  }, [choice, takesContours, levelText, site]);
  const simulation = useMemo(
    () => simulationOptions(ensemble.options, method),
    [ensemble.options, method.variogram, method.variogram && method.options],
  );
  const ofLogs = site.logs && tab === 'realizations';
  const realization = useMemo(
    () => (ofLogs ? { index: ensemble.index, ...ensemble.options } : undefined),
    [ofLogs, ensemble],
  );
  const map = useJob('estimate', fitted && grids && [site.logs, fitted, grids, plan, limit, realization]);
  // A comparison outlives its tab, and is redone only when that is open again.
  if (tab === 'compare' && isRead && (compared?.[0] !== site || compared[1] !== methods)) setCompared([site, methods]);
  const comparing = useJob('compare', compared);

  const formats = formatsOf(site).map(([extension]) => extension);
  const view: Omit<View, 'grids'> = {
    ...{ source, site, look, tab, method, methods, fitted, cell, limit, plan, section, fence },
    folds: comparing.value?.isOneAtATime ? undefined : comparing.value?.folds,
    format: among(formats, wantedFormat),
    realization: { options: simulation, index: ensemble.index },
    campaign: { count: wantedCampaign.count, mask: wantedCampaign.isInside ? site.outline : undefined },
    surface: among(fitted?.surfaces ?? [], wantedSurface),
  };
  const stale =
    !isRead || Boolean(fitting.error ?? gridding.error) || fitting.cancelled || fitted?.method.name !== method.name;
  return {
    view,
    shared: { site, look, fitted, grids, map, stale, limit, picked, onLine },
    ...{
      tabs,
      time,
      takesLimit,
      takesContours,
      levelText,
      setLevelText,
      ensemble,
      realization,
      gridding,
      fitting,
      comparing,
    },
    ...{ setTab, setLook, setFormat, setCell, setPlan, setSection, setFence, setTime, setCampaign },
    ...{ setChosen, setLimit, setSurface, setEnsemble },
    setMethod: (changed: Method): void => setEdited({ ...edited, [changed.name]: changed }),
  };
}
