// The estimate and its uncertainty. In 3-D, a plan on which to draw a section, and that section.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Layer } from '../../plot/index.js';
import type { Estimate } from '../jobs/models.js';
import type { Cut, Fit, Grids, Place, Site } from '../study.js';
import { NumberField, Select, Slider, Status, Warnings } from './controls.js';
import { FigureView, type FigureProps } from './figure-view.js';
import { corridorOf, figureOf, sectionLine, valuesAt, withLayers, type Look, type Section } from './pictures.js';
import { useJob, type Job } from './use-job.js';

export type Plan = Cut & { type: 'plan' };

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
}

export function EstimateView(
  props: Pick<ViewProps, 'site' | 'look' | 'stale' | 'map'> & { layers?: readonly Layer[] } & Pick<
      FigureProps,
      'onDrag'
    >,
): VNode {
  const { site, look, map, layers, onDrag } = props;
  const { value } = map;
  const figure = useMemo(() => value && withLayers(figureOf(site, value, look), layers ?? []), [value, look, layers]);
  return (
    <div class="view">
      <Status job={map} doing="Estimating" />
      {figure && (
        <FigureView
          figure={figure}
          stale={props.stale || map.cancelled || Boolean(map.error)}
          readAt={(place) => valuesAt(site, value!, place)}
          onDrag={onDrag}
        />
      )}

      <Warnings warnings={value?.warnings ?? []} />
    </div>
  );
}

const depthsOf = ({ logs }: Site): number[] | undefined =>
  logs?.holes.map(({ intervals }) => intervals.at(-1)!.bottom).sort((a, b) => a - b);

export function firstPlan(site: Site): Plan {
  const depths = depthsOf(site);
  const [least, most] = depths ? [0, depths.reduce((sum, depth) => sum + depth) / depths.length] : site.bounds[2];
  const step = 10 ** Math.floor(Math.log10((most - least) / 10 || 1));
  return {
    type: 'plan',
    level: Number((Math.round((least + most) / 2 / step) * step).toPrecision(12)),
    byDepth: depths !== undefined,
  };
}

/** To about a two-thousandth of the site. */
function roundedOn(site: Site, [x, y]: Place): Place {
  const decimals = Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(corridorOf(site) || 1))));
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))];
}

/** Between the two samples that are farthest apart along the site's longer side. */
export function firstSection(site: Site): Section {
  const { samples, bounds } = site;
  const places = Array.from(samples.x, (x, row): Place => [x!, samples.y![row]!]).filter(([x, y]) =>
    Number.isFinite(x + y),
  );
  const axis = bounds[0][1] - bounds[0][0] >= bounds[1][1] - bounds[1][0] ? 0 : 1;
  const [from, to] = [-1, 1].map((sign) =>
    places.reduce((best, place) => (sign * place[axis] > sign * best[axis] ? place : best)),
  );
  return { type: 'section', from: roundedOn(site, from), to: roundedOn(site, to) };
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

export function BlockView(props: ViewProps & { section: Section; onSection(section: Section): void }): VNode {
  const { site, fitted, grids, section, onSection } = props;
  const hasLength = section.from.some((start, axis) => start !== section.to[axis]);
  const cutting = useJob('estimate', hasLength && fitted && grids && [site.logs, fitted, grids, section]);
  const line = useMemo(() => sectionLine(section), [section]);
  const draw = (from: Place, to: Place): void => {
    // A click is not a line.
    if (Math.hypot(to[0] - from[0], to[1] - from[1]) > corridorOf(site) / 3)
      onSection({ type: 'section', from: roundedOn(site, from), to: roundedOn(site, to) });
  };
  const coordinate = (end: 'from' | 'to', axis: number): VNode => (
    <NumberField
      label={`${end === 'from' ? 'A' : 'B'}, ${site.axes[axis]}`}
      value={section[end][axis]}
      onChange={(value) => value !== undefined && onSection({ ...section, [end]: section[end].with(axis, value) })}
    />
  );
  return (
    <>
      <EstimateView {...props} layers={line} onDrag={draw} />
      <h2>Section</h2>
      <p class="note">Drag a line on the plan, press Enter on it at each end, or type the ends.</p>
      <div class="fields wide">
        {coordinate('from', 0)}
        {coordinate('from', 1)}
        {coordinate('to', 0)}
        {coordinate('to', 1)}
      </div>
      {hasLength ? (
        <EstimateView {...props} map={cutting} />
      ) : (
        <p class="error" role="alert">
          A and B must be apart.
        </p>
      )}
    </>
  );
}
