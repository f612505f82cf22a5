// The estimate and its uncertainty. In 3-D, a plan on which to draw a section, and that section.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Layer } from '../../../plot/index.js';
import type { Estimate } from '../jobs/models.js';
import { corridorOf, depthsOf, firstPlan, lengthOf, roundedOn } from '../cuts.js';
import type { Fit, Grids, Place, Plan, Section, Site } from '../study.js';
import { NumberField, Select, Slider, Status, Warnings } from './controls.js';
import { FigureView, type FigureProps } from './figure-view.js';
import { figureOf, sectionLine, valuesAt, withLayers, type Look } from './pictures.js';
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
}

export function EstimateView(
  props: Pick<ViewProps, 'site' | 'look' | 'stale' | 'map'> & { layers?: readonly Layer[] } & Pick<
      FigureProps,
      'onDrag' | 'hint'
    >,
): VNode {
  const { site, look, map, layers, onDrag, hint } = props;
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
          hint={hint}
        />
      )}
      <Warnings warnings={value?.warnings ?? []} />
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

export function BlockView(props: ViewProps & { section: Section; onSection(section: Section): void }): VNode {
  const { site, fitted, grids, section, onSection } = props;
  const hasLength = lengthOf(section) > 0;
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
      <EstimateView
        {...props}
        layers={line}
        onDrag={draw}
        hint="Drag a line on this slice for a section, or press Enter at each end."
      />
      <section aria-label="Section">
        {hasLength ? (
          <EstimateView {...props} map={cutting} />
        ) : (
          <p class="error" role="alert">
            A and B must be apart.
          </p>
        )}
        <div class="fields wide">
          {coordinate('from', 0)}
          {coordinate('from', 1)}
          {coordinate('to', 0)}
          {coordinate('to', 1)}
        </div>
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
