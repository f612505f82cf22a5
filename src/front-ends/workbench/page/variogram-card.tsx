// The variogram over its sample points, with handles and sliders that set it by hand.
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Variogram } from '../../../index.js';
import type { Figure, Panel } from '../../../plot/index.js';
import type { Place, Method } from '../study.js';
import { Field, Input, plain, Select, Slider, Status } from './controls.js';
import { FigureView } from './figure-view.js';
import type { MethodProps } from './method-card.js';
import { useJob } from './use-job.js';

const FAMILIES = ['spherical', 'exponential', ['gaussian', 'Gaussian'], ['matern', 'Matérn'], 'cubic'] as const;
/** A drag that starts in this share of the chart, from the left, moves the nugget. */
const NUGGET_ZONE = 0.12;

/** A nugget and one structure with a sill: what sliders can set. */
interface Simple {
  readonly nugget: number;
  readonly type: string;
  readonly sill: number;
  readonly range: number;
  readonly nu?: number;
  readonly azimuth?: number;
  readonly ratio?: number;
  readonly verticalRatio?: number;
}

function simplify(variogram: Variogram, reach: number): Simple | undefined {
  const nugget = variogram.reduce((sum, term) => sum + (term.type === 'nugget' ? term.sill : 0), 0);
  const [main = { type: 'spherical', sill: 0, range: reach / 2 }, ...others] = variogram.filter(
    ({ type }) => type !== 'nugget',
  );
  return others.length === 0 && 'range' in main && main.type !== 'holeEffect'
    ? ({ nugget, ...main } as Simple)
    : undefined;
}

function expand({ nugget, nu, ...main }: Simple): Variogram {
  return [{ type: 'nugget', sill: nugget }, main.type === 'matern' ? { ...main, nu: nu ?? 1.5 } : main] as Variogram;
}

export function VariogramCard({
  site,
  method,
  fitting,
  onChange,
  children,
}: MethodProps & { children: ComponentChildren }): VNode {
  const fitted = fitting.value?.variogram ? fitting.value : undefined;
  const chart = useJob('drawVariogram', fitted && [site, fitted]);
  // The axes and the sliders' ends stay as they were at the last fit. Otherwise they would run from the pointer.
  const axes = useRef<Pick<Panel, 'x' | 'y'> | undefined>(undefined);
  if (chart.value && (!axes.current || (chart.current && typeof method.variogram !== 'object')))
    axes.current = chart.value;
  const [reach, top] = [axes.current?.x, axes.current?.y].map((axis) => axis?.domain?.[1] ?? 1);
  const shown = typeof method.variogram === 'object' ? method.variogram : fitted?.variogram;
  const simple = useMemo(() => shown && simplify(shown, reach), [shown, reach]);
  const ends = useRef({ sill: 1, range: 1 });
  if (simple && typeof method.variogram !== 'object')
    ends.current = { sill: Math.max(top, 1.5 * simple.sill), range: Math.max(2 * reach, 1.5 * simple.range) };

  const figure = useMemo((): Figure | undefined => {
    if (!chart.value) return undefined;
    const handles = simple && {
      x: [0.03 * reach, Math.min(simple.range, 0.97 * reach)],
      y: [simple.nugget, simple.nugget + simple.sill].map((y) => Math.max(0.045 * top, Math.min(y, 0.955 * top))),
    };
    const layers = [
      ...chart.value.layers,
      ...(handles ? [{ type: 'points', ...handles, shape: 'ring', radius: 7, color: '#1b2530' } as const] : []),
    ];
    return {
      panels: [
        {
          ...chart.value,
          title: undefined,
          x: axes.current!.x,
          y: { ...axes.current!.y, title: undefined },
          aspect: 0.66,
          layers,
        },
      ],
    };
  }, [chart.value, simple, axes.current]);

  // The curve on show is of the transformed values, and a variogram set by hand would otherwise switch that off.
  const transform = method.options.transform ?? fitted?.transform;
  const byHand = (variogram?: Method['variogram']): void =>
    onChange({ ...method, options: { ...method.options, transform }, variogram });
  const set = (change: Partial<Simple>): void => byHand(expand({ ...simple!, ...change }));
  const drag = ([start]: Place, [x, y]: Place): void => {
    // A fit may have put the sliders' ends far beyond the chart.
    if (start >= NUGGET_ZONE * reach) ends.current = { sill: top, range: 2 * reach };
    set(
      start < NUGGET_ZONE * reach
        ? { nugget: plain(y, 3), sill: plain(Math.max(0, simple!.nugget + simple!.sill - y)) }
        : { range: plain(Math.max(x, reach / 100), 3), sill: plain(Math.max(0, y - simple!.nugget), 3) },
    );
  };
  const slider = (key: Exclude<keyof Simple, 'type'>, label: string, min: number, max: number, usual = 0): VNode => (
    <Slider
      label={label}
      value={simple![key] ?? usual}
      min={min}
      max={max}
      onChange={(value) => set({ [key]: value })}
    />
  );
  const refit = (fit?: string): void =>
    onChange({ ...method, options: { ...method.options, transform, fit }, variogram: undefined });
  const { y, z, geographic } = site.samples;
  return (
    <section class="card" aria-label="Variogram">
      <h2>
        Variogram{' '}
        <small>
          {method.variogram ? 'set by hand' : `fitted by ${method.options.fit ? 'least squares' : 'likelihood'}`}
        </small>
      </h2>
      {children}
      {(chart.error || !figure) && <Status job={chart} doing="Pairing the samples" />}
      {figure && <FigureView figure={figure} onDrag={simple && drag} />}
      {simple && (
        <>
          <p class="note">Drag the rings, or use the sliders.</p>
          {slider('nugget', 'Nugget', 0, top)}
          {slider('sill', 'Sill', 0, ends.current.sill)}
          {slider('range', geographic ? 'Range (km)' : 'Range', ends.current.range / 500, ends.current.range)}
          {simple.type === 'matern' && slider('nu', 'Smoothness', 0.1, 5)}
          {y && slider('ratio', 'Minor ÷ major', 0.01, 1, 1)}
          {y && slider('azimuth', 'Azimuth', 0, 180)}
          {z && slider('verticalRatio', 'Vertical ÷ major', 0.001, 1, 1)}
        </>
      )}
      <div class="fields shape">
        {simple && <Select label="Shape" value={simple.type} choices={FAMILIES} onChange={(type) => set({ type })} />}
        <Field label="As text">
          {(id) => (
            <Input
              id={id}
              value={typeof method.variogram === 'string' ? method.variogram : (fitted?.variogramText ?? '')}
              onChange={(text) => byHand(text || undefined)}
            />
          )}
        </Field>
      </div>
      {method.variogram && /variogram/i.test(fitting.error ?? '') && <Status job={fitting} doing="Fitting" />}
      <div class="buttons">
        <button type="button" onClick={() => refit()}>
          Fit by likelihood
        </button>
        <button type="button" onClick={() => refit('wls')}>
          Fit to the points
        </button>
      </div>
    </section>
  );
}
