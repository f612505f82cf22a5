// A figure that fits its box, with a cursor that the pointer or the arrow keys move.
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Figure } from '../../../plot/index.js';
import type { Place } from '../study.js';
import { Status } from './controls.js';
import { Key, partsOf } from './figure-layout.js';
import { framesIn, placeOf, shareOf, within, type Frame, type Share } from './frames.js';
import { save } from './save.js';
import { useAction } from './use-job.js';
import { useZoom, ZoomButtons, zoomed } from './zoom.js';

/** In pixels. A pointer that moves less has clicked. */
const CLICK_SLACK = 6;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOMS: Record<string, number> = { '+': 2, '=': 2, '-': 1 / 2 };

/** For figures that no command draws. */
function SaveButtons({ figure, name }: { figure: Figure; name: string }): VNode {
  const [job, draw] = useAction('drawFigure');
  return (
    <>
      {['png', 'svg'].map((extension) => (
        <button type="button" onClick={() => draw([figure, `${name}.${extension}`], save)}>
          Save the {name} as {extension.toUpperCase()}
        </button>
      ))}
      <Status job={job} doing="Writing" />
    </>
  );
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
  const zooming = useZoom(box);
  const isPlan = readAt && figure.panels.every(({ type, exaggeration }) => type === 'map' && exaggeration !== 'auto');
  const seen = useMemo(() => zoomed(figure, zooming.window), [figure, zooming.window]);
  const parts = useMemo(() => partsOf(seen, width), [seen, width]);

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
    else if (isPlan && event.key in ZOOMS && !event.ctrlKey && !event.metaKey)
      zooming.zoom(ZOOMS[event.key], [across, up]);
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
  // A pinch on a touchpad comes as the wheel with Ctrl. The wheel alone still scrolls the page.
  const pinch = (event: WheelEvent): void => {
    if (!isPlan || !event.ctrlKey || !cursor) return;
    event.preventDefault();
    zooming.zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 50)), cursor);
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
        onWheel={pinch}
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
      {(isPlan || name) && (
        <div class="buttons lines">
          {isPlan && <ZoomButtons {...zooming} />}
          {name && !stale && <SaveButtons figure={seen} name={name} />}
        </div>
      )}
    </div>
  );
}
