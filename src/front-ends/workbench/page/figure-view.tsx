// A figure that fits its box, with a cursor that the pointer or the arrow keys move.
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { paletteOf, ticksOf } from '../../../plot/colors.js';
import { renderSvg, type Figure, type Panel } from '../../../plot/index.js';
import type { Legend } from '../../map/coloring.js';
import { createLegend } from '../../map/layer/overlays.js';
import type { Place } from '../study.js';
import { Status } from './controls.js';
import { save } from './save.js';
import { useAction } from './use-job.js';

const MIN_PANEL_WIDTH = 280;
/** On a narrower screen a map's legend stands under it, so that the map gets the whole width. */
const NARROW = 520;
/** In pixels. A pointer that moves less has clicked. */
const CLICK_SLACK = 6;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

interface Frame {
  /** In the window's pixels. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The values at its left and right, and bottom and top. */
  readonly x: number[];
  readonly y: number[];
}

function framesIn(box: Element): Frame[] {
  return Array.from(box.querySelectorAll<SVGRectElement>('rect[data-x]'), (rect) => {
    const { a: scale, e: left, f: top } = rect.getScreenCTM()!;
    const [x, y] = [rect.dataset.x!, rect.dataset.y!].map((ends) => ends.split(' ').map(Number));
    return { left, top, width: scale * rect.width.baseVal.value, height: scale * rect.height.baseVal.value, x, y };
  });
}

/** Across and up a frame, from 0 to 1. */
type Share = Place;

const within = (share: number): number => Math.max(0, Math.min(1, share));
const placeOf = ({ x, y }: Frame, [across, up]: Share): Place => [
  x[0] + across * (x[1] - x[0]),
  y[0] + up * (y[1] - y[0]),
];
const shareOf = ({ left, top, width, height }: Frame, { clientX, clientY }: PointerEvent): Share => [
  (clientX - left) / width,
  1 - (clientY - top) / height,
];

interface Part {
  readonly svg: string;
  readonly legend?: Legend;
}

function narrowPart(panel: Panel, width: number): Part {
  const { color = {}, y, exaggeration, layers } = panel;
  const colored = layers.flatMap((layer) =>
    'values' in layer && layer.type !== 'contours' && layer.values ? [layer.values] : [],
  );
  const palette = paletteOf(color, colored);
  // The numbers on a section's upright axis are needed, where a plan has its scale along the bottom too.
  const bare = {
    ...panel,
    color: { ...color, legend: false },
    y: { ...y, title: undefined, labels: exaggeration !== undefined },
  };
  const legend = {
    title: palette.title,
    colors: palette.colors,
    classes: palette.categories,
    ticks: ticksOf(palette, 4),
  };
  return {
    svg: renderSvg({ panels: [bare], width }),
    legend: colored.length > 0 && color.legend !== false ? legend : undefined,
  };
}

/** Panels with the same axes share the numbers and keys of the first in their row, and the color bar of the last like them. */
function besideOthers(panels: readonly Panel[], index: number, columns: number): Panel {
  const { color, y, layers } = panels[index];
  const next = (index + 1) % columns > 0 ? panels[index + 1] : undefined;
  const isRepeated = color?.domain && JSON.stringify(color) === JSON.stringify(next?.color);
  return {
    ...panels[index],
    ...(isRepeated && { color: { ...color, legend: false } }),
    ...(index % columns > 0 && {
      y: { ...y, title: undefined, labels: false },
      layers: layers.map((layer) => ('label' in layer ? { ...layer, label: undefined } : layer)),
    }),
  };
}

/** For figures that no command draws. */
function SaveButtons({ figure, name }: { figure: Figure; name: string }): VNode {
  const [job, draw] = useAction('drawFigure');
  return (
    <div class="buttons lines">
      {['png', 'svg'].map((extension) => (
        <button type="button" onClick={() => draw([figure, `${name}.${extension}`], save)}>
          Save the {name} as {extension.toUpperCase()}
        </button>
      ))}
      <Status job={job} doing="Writing" />
    </div>
  );
}

function Key({ legend }: { legend: Legend }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { card, show } = createLegend();
    show(legend);
    box.current!.replaceChildren(card);
  }, [legend]);
  return <div ref={box} class="key" />;
}

export interface FigureProps {
  readonly figure: Figure;
  /** Whether it no longer matches the settings. */
  readonly stale?: boolean;
  /** Names and values at a place. All its panels must then have the same axes. */
  readAt?(place: Place): (readonly [string, string])[];
  /** While a pointer is down; or from one press of Enter to the next. */
  onDrag?(from: Place, to: Place): void;
  /** On a click, or on a press of the space bar. */
  onPick?(place: Place): void;
  /** What it is, such as "section", if it can be saved as it stands. */
  readonly name?: string;
  /** Stands where the values will. */
  readonly hint?: string;
}

export function FigureView({ figure, stale, readAt, onDrag, onPick, name, hint }: FigureProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const drag = useRef<{ frame: number; from: Place } | undefined>(undefined);
  const pressed = useRef<PointerEvent | undefined>(undefined);
  const [width, setWidth] = useState(0);
  const [cursor, setCursor] = useState<Share>();
  /** Where Enter began a line. */
  const [anchor, setAnchor] = useState<Share>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(box.current?.clientWidth ?? 0));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  const parts = useMemo((): Part[] => {
    if (width < 200) return [];
    if (width < NARROW && (figure.width ?? width) >= width && figure.panels.every(({ type }) => type === 'map'))
      return figure.panels.map((panel) => narrowPart(panel, width));
    const fitting = Math.max(1, Math.floor(width / MIN_PANEL_WIDTH));
    const columns = Math.min(fitting, figure.columns ?? 3);
    const panels = readAt
      ? figure.panels.map((_, index) => besideOthers(figure.panels, index, columns))
      : figure.panels;
    return [{ svg: renderSvg({ ...figure, panels, columns, width: Math.min(width, figure.width ?? width) }) }];
  }, [figure, width]);

  const drop = (): void => {
    drag.current = undefined;
    setAnchor(undefined);
  };
  const point = (event: PointerEvent): void => {
    const frames = framesIn(box.current!);
    const under = frames.findIndex((frame) => shareOf(frame, event).every((share) => share === within(share)));
    const starts = event.type === 'pointerdown' && onDrag !== undefined && under >= 0;
    if (event.type === 'pointerdown' || event.buttons === 0) drop();
    if (event.type === 'pointerdown') pressed.current = event;
    const { clientX, clientY } = pressed.current ?? event;
    if (Math.hypot(event.clientX - clientX, event.clientY - clientY) > CLICK_SLACK) pressed.current = undefined;
    const index = drag.current?.frame ?? under;
    if (index < 0) return setCursor(undefined);
    const [across, up] = shareOf(frames[index], event).map(within);
    const place = placeOf(frames[index], [across, up]);
    setCursor([across, up]);
    if (starts) {
      drag.current = { frame: index, from: place };
      box.current!.setPointerCapture(event.pointerId);
    }
    if (drag.current && !(onPick && pressed.current)) onDrag!(drag.current.from, place);
    if (event.type === 'pointerup' && pressed.current) onPick?.(place);
  };
  const release = (event: PointerEvent): void => {
    if (onPick && pressed.current) point(event);
    pressed.current = undefined;
    drop();
  };
  const press = (event: KeyboardEvent): void => {
    const [across, up] = cursor ?? [0.5, 0.5];
    const arrow = ARROWS[event.key];
    const stride = event.shiftKey ? 0.1 : 0.01;
    if (arrow) setCursor([within(across + stride * arrow[0]), within(up + stride * arrow[1])]);
    else if (event.key === 'Enter' && onDrag) {
      const place = placeOf(framesIn(box.current!)[0], [across, up]);
      if (drag.current) onDrag(drag.current.from, place);
      drag.current = drag.current ? undefined : { frame: 0, from: place };
      setAnchor(drag.current && [across, up]);
    } else if (event.key === ' ' && onPick) onPick(placeOf(framesIn(box.current!)[0], [across, up]));
    else if (event.key === 'Escape') drop();
    else return;
    event.preventDefault();
  };

  const frames = cursor && readAt && box.current ? framesIn(box.current) : [];
  const corner = box.current?.getBoundingClientRect();
  const markAt = ({ left, top, width, height }: Frame, [across, up]: Share): { left: string; top: string } => ({
    left: `${left - corner!.left + across * width}px`,
    top: `${top - corner!.top + (1 - up) * height}px`,
  });
  const keyboard = readAt && {
    tabIndex: 0,
    role: 'application' as const,
    'aria-label': `${figure.panels[0].title}. The arrow keys move a cursor. ${hint ?? ''}`,
    onKeyDown: press,
    onFocus: () => setCursor((old) => old ?? [0.5, 0.5]),
    onBlur: () => setCursor(undefined),
  };
  return (
    <div class={stale ? 'figure stale' : 'figure'}>
      <div
        ref={box}
        class={`canvas${onDrag ? ' draggable' : ''}`}
        onPointerDown={point}
        onPointerMove={point}
        onPointerUp={release}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setCursor(undefined)}
        {...keyboard}
      >
        {/* renderSvg escapes all text. */}
        {parts.map(({ svg, legend }) => [
          <div dangerouslySetInnerHTML={{ __html: svg }} />,
          legend && <Key legend={legend} />,
        ])}
        {frames.map((frame) => [cursor, anchor].map((at) => at && <span class="cursor" style={markAt(frame, at)} />))}
      </div>
      {readAt && (
        <output class={frames.length > 0 ? 'readout active' : 'readout'}>
          {frames.length === 0
            ? (hint ?? 'Point at the picture, or use the arrow keys, to read values.')
            : readAt(placeOf(frames[0], cursor!)).map(([name, text]) => (
                <span>
                  {name} <b>{text}</b>{' '}
                </span>
              ))}
        </output>
      )}
      {name && !stale && <SaveButtons figure={figure} name={name} />}
    </div>
  );
}
