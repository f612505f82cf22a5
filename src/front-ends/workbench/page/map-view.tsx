// The estimate and its uncertainty. In 3-D, a plan on which to draw a section, and that section.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Layer } from '../../../plot/index.js';
import type { AnySite } from '../../../plot/logs/site.js';
import { labelOfTime } from '../../shared/times.js';
import { corridorOf, depthsOf, firstPlan, lengthOf, roundedOn, sectionThrough, verticesOf } from '../cuts.js';
import type { Estimate, Fit, Grids, Place, Plan, Section, Site } from '../study.js';
import { Checkbox, Field, NumberField, Select, Slider, Status, Warnings } from './controls.js';
import { FigureView, type FigureProps } from './figure-view.js';
import type { Look } from './look.js';
import { figureOf, ringsOn, sampleAt, sectionLine, valuesAt, vertexNames, withLayers } from './pictures.js';
import { useJob, type Job } from './use-job.js';

/** What every view is given. */
export interface ViewProps {
  readonly site: Site;
  readonly look: Look;
  readonly fitted?: Fit;
  readonly grids?: Grids;
  /** The map, or of 3-D results the plan. */
  readonly map: Job<Estimate>;
  /** Whether the fit or the grid failed, so that what is shown is from earlier settings. */
  readonly stale: boolean;
  /** The chance of exceeding it is shown in place of the estimate. */
  readonly limit?: number;
  /** The line of the sample whose row is shown. */
  readonly picked?: number;
  onLine(line?: number): void;
}

export function EstimateView(
  props: ViewProps & { layers?: readonly Layer[] } & Pick<FigureProps, 'onDrag' | 'onPick' | 'hint'>,
): VNode {
  const { site, look, fitted, map, picked, layers, onDrag, hint } = props;
  const { value } = map;
  const figure = useMemo(
    () =>
      value &&
      withLayers(figureOf(site, value, look), [...ringsOn(site, value, fitted?.flagged, picked), ...(layers ?? [])]),
    [value, look, layers, picked],
  );
  const pick = (place: Place): void => props.onLine(site.lines?.[sampleAt(site, value!, place)]);
  return (
    <div class="view">
      <Status job={map} doing="Estimating" />
      {figure && (
        <FigureView
          figure={figure}
          stale={props.stale || map.cancelled || Boolean(map.error)}
          readAt={(place) => valuesAt(site, value!, place)}
          onDrag={onDrag}
          onPick={props.onPick ?? pick}
          name={value!.cut?.type}
          hint={hint}
        />
      )}
      <Warnings warnings={value?.warnings ?? []} />
    </div>
  );
}

export function TimeControl({
  site,
  time,
  onChange,
}: {
  site: Site;
  time: number;
  onChange(time: number): void;
}): VNode {
  const { kind, times } = site.timeline!;
  const label = labelOfTime(kind, time);
  return (
    <div class="toolbar time">
      <Field label="Time">
        {(id) => (
          <input
            id={id}
            type="range"
            max={times.length - 1}
            value={times.indexOf(time)}
            aria-valuetext={label}
            onInput={(event) => onChange(times[event.currentTarget.valueAsNumber])}
          />
        )}
      </Field>
      <b>{label}</b>
    </div>
  );
}

export function LevelControl({ site, plan, onChange }: { site: Site; plan: Plan; onChange(plan: Plan): void }): VNode {
  const [min, max] = plan.byDepth ? [0, depthsOf(site)!.at(-1)!] : site.bounds[2];
  const measure = (by: string): void =>
    onChange(by === 'depth' ? firstPlan(site) : firstPlan({ ...site, logs: undefined }));
  return (
    <div class="toolbar">
      {site.logs && (
        <Select
          label="Slice by"
          value={plan.byDepth ? 'depth' : 'elevation'}
          choices={['depth', 'elevation']}
          onChange={measure}
        />
      )}
      <Slider
        label={site.logs ? site.axes[plan.byDepth ? 3 : 2] : `Slice at ${site.axes[2]}`}
        value={plan.level}
        min={min}
        max={max}
        onChange={(level) => onChange({ ...plan, level })}
      />
    </div>
  );
}

export function BlockView(
  props: ViewProps & { section: Section; realization?: AnySite['realization']; onSection(section: Section): void },
): VNode {
  const { site, fitted, grids, limit, section, realization, onSection } = props;
  const [isBending, setBending] = useState(false);
  const hasLength = lengthOf(section) > 0;
  const cutting = useJob(
    'estimate',
    hasLength && fitted && grids && [site.logs, fitted, grids, section, limit, realization],
  );
  const line = useMemo(() => sectionLine(section), [section]);
  const [vertices, names] = [verticesOf(section), vertexNames(section)];
  const through = (places: readonly Place[]): void => onSection(sectionThrough(places));
  const draw = (from: Place, to: Place): void => {
    // A click is not a line.
    if (Math.hypot(to[0] - from[0], to[1] - from[1]) > corridorOf(site) / 3)
      through([roundedOn(site, from), roundedOn(site, to)]);
  };
  const coordinate = (index: number, axis: number): VNode => (
    <NumberField
      label={`${names[index]}, ${site.axes[axis]}`}
      value={vertices[index][axis]}
      onChange={(value) =>
        value !== undefined && through(vertices.with(index, vertices[index].with(axis, value) as unknown as Place))
      }
    />
  );
  return (
    <>
      <EstimateView
        {...props}
        layers={line}
        onDrag={draw}
        onPick={isBending ? (place) => through([...vertices, roundedOn(site, place)]) : undefined}
        hint={
          isBending
            ? 'Click, or press the space bar, where the line should go next.'
            : 'Drag a line on this slice for a section, or press Enter at each end.'
        }
      />
      {site.logs && (
        <Checkbox label="Bend the line: each click takes it on" checked={isBending} onChange={setBending} />
      )}
      <section aria-label="Section">
        {hasLength ? (
          <EstimateView {...props} map={cutting} />
        ) : (
          <p class="error" role="alert">
            A and B must be apart.
          </p>
        )}
        <div class="fields wide">{vertices.flatMap((_, index) => [coordinate(index, 0), coordinate(index, 1)])}</div>
      </section>
    </>
  );
}

/** On a narrow screen the map is out of sight of the variogram, so a small one stands beside that. */
export function Preview({ site, look, map: { value } }: Pick<ViewProps, 'site' | 'look' | 'map'>): VNode {
  const figure = useMemo(() => {
    if (!value) return undefined;
    const [{ x, y, ...panel }] = figureOf(site, value, { ...look, samples: false }).panels;
    const bare = { title: undefined, labels: false };
    const small = { ...panel, title: undefined, subtitle: undefined, x: { ...x, ...bare }, y: { ...y, ...bare } };
    return {
      panels: [{ ...small, layers: panel.layers.map((layer) => ({ ...layer, label: undefined })) }],
      width: 260,
    };
  }, [value, look]);
  return (
    <div class="preview" aria-hidden>
      {figure && <FigureView figure={figure} />}
    </div>
  );
}
