import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Layer } from '../../../plot/index.js';
import { Checkbox, Slider, Status, Table, Warnings } from './controls.js';
import { EstimateView, type ViewProps } from './map-view.js';
import { coordinatesAt } from './pictures.js';
import type { View } from './reproduce.js';
import { useJob } from './use-job.js';

export interface Campaign {
  readonly count: number;
  /** Whether new samples must lie inside the sampled area. */
  readonly isInside: boolean;
}

export function NextView(props: ViewProps & { campaign: View['campaign']; onChange(campaign: Campaign): void }): VNode {
  const { site, fitted, grids, map, campaign, onChange } = props;
  const { count, mask } = campaign;
  const job = useJob('suggest', fitted && grids && map.current && [fitted, grids, map.current.cut, count, mask]);
  const places = job.error ? undefined : job.value;
  const layers = useMemo((): Layer[] => {
    if (!places) return [];
    const { x, y, rows } = places;
    if (!y) return Array.from(x, (at) => ({ type: 'rule', x: at, dashed: true }));
    return [
      {
        type: 'points',
        x,
        y,
        shape: 'diamond',
        radius: 7,
        color: '#d01c8b',
        text: Array.from(rows, (_, rank) => String(rank + 1)),
        label: 'Sample next',
      },
    ];
  }, [places]);
  const rows = Array.from(places?.x ?? [], (x, rank) => [
    rank + 1,
    ...coordinatesAt(map.value!.grid, site.axes, [x, places!.y?.[rank] ?? 0]).map(([, text]) => text),
    places!.sureness?.[rank] ?? Math.sqrt(places!.variance![rank]),
  ]);
  return (
    <>
      <div class="toolbar">
        <Slider
          label="New samples"
          value={count}
          min={1}
          max={30}
          step={1}
          onChange={(to) => onChange({ count: to, isInside: mask !== undefined })}
        />
        {site.outline && (
          <Checkbox
            label="Only inside the sampled area"
            checked={mask !== undefined}
            onChange={(on) => onChange({ count, isInside: on })}
          />
        )}
      </div>
      <p class="note">These are the places where the model is least sure, spread apart.</p>
      <div class="view">
        <Status job={job} doing="Choosing places" />
        <EstimateView {...props} layers={layers} />
      </div>
      {places && (
        <Table
          label="Places to sample"
          columns={[
            'Order',
            ...site.axes.slice(0, places.y ? 2 : 1),
            places.sureness ? 'Sureness' : 'Standard deviation',
          ]}
          rows={rows}
        />
      )}
      <Warnings warnings={places?.warnings ?? []} />
    </>
  );
}
