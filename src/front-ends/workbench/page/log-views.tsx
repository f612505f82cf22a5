// The views that only drill logs have: surfaces, and holes and slices in 3-D.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Section } from '../study.js';
import { Checkbox, Select, Slider, Status } from './controls.js';
import { FigureView } from './figure-view.js';
import type { ViewProps } from './map-view.js';
import { cellAt, coordinatesAt, written } from './pictures.js';
import type { View } from './reproduce.js';
import { useJob } from './use-job.js';

export function SurfacesView(props: ViewProps & { surface: string; onChange(surface: string): void }): VNode {
  const { site, fitted, stale, surface, onChange } = props;
  const job = useJob('drawSurfaces', fitted && [site.logs!, fitted, site.mask]);
  const panels = job.value?.get(surface);
  const figure = useMemo(() => panels && { panels, columns: 2, linked: true }, [panels]);
  const rasters = panels?.map(({ layers }) => layers.find((layer) => layer.type === 'raster')!);
  return (
    <div class="view">
      <div class="toolbar">
        <Select label="Surface" value={surface} choices={fitted?.surfaces ?? []} onChange={onChange} />
      </div>
      <Status job={job} doing="Estimating" />
      {figure && (
        <FigureView
          figure={figure}
          name="surface"
          stale={stale || !job.current}
          readAt={(place) => [
            ...coordinatesAt(rasters![0].grid, site.axes, place),
            ...rasters!.map(
              ({ grid, values }, index) => [panels![index].title!, written(values[cellAt(grid, place)])] as const,
            ),
          ]}
        />
      )}
    </div>
  );
}

type Fence = NonNullable<View['fence']>;

export function FenceView(props: ViewProps & { section: Section; fence: Fence; onChange(fence: Fence): void }): VNode {
  const { site, fitted, stale, section, fence, onChange } = props;
  const { azimuth, tilt, followsSection } = fence;
  const eye = useMemo(() => ({ azimuth, tilt }), [azimuth, tilt]);
  const job = useJob('drawFence', fitted && [site.logs!, fitted, eye, followsSection ? section : undefined]);
  const figure = useMemo(() => job.value && { panels: [job.value] }, [job.value]);
  return (
    <>
      <div class="toolbar">
        <Slider
          label="Look toward"
          value={azimuth}
          min={0}
          max={360}
          step={5}
          onChange={(to) => onChange({ ...fence, azimuth: to })}
        />
        <Slider
          label="Look down by"
          value={tilt}
          min={0}
          max={80}
          step={5}
          onChange={(to) => onChange({ ...fence, tilt: to })}
        />
        <Checkbox
          label="Along the line on the map"
          checked={followsSection}
          onChange={(on) => onChange({ ...fence, followsSection: on })}
        />
      </div>
      <div class="view">
        <Status job={job} doing="Estimating" />
        {figure && <FigureView figure={figure} name="view" stale={stale || Boolean(job.error)} />}
      </div>
    </>
  );
}
