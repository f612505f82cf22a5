// The span of each axis, its ticks, and the frame they are drawn on.
import { checkKeys } from '../core/checks.js';
import type { Drawing } from './canvas.js';
import { checkDomain } from './colors.js';
import { LABEL_SIZE, TITLE_SIZE } from './legends.js';
import { MUTED, pixels, shorten, tag, textAt, textWidth, uprightText } from './markup.js';
import {
  degreeTicks,
  extentOf,
  fractionOf,
  linearTicks,
  logTicks,
  widened,
  type Domain,
  type Tick,
  dateTicks,
} from './ticks.js';
import type { Axis } from './types.js';

export type Side = 'x' | 'y';

const MARGIN = 0.04;
const MAX_CATEGORY_WIDTH = 170;

/** The domain that shows every layer. What fills the panel touches the frame; the rest gets a margin. */
export function domainOf(name: string, side: Side, axis: Axis, layers: readonly Drawing[]): Domain {
  const { log, domain, categories } = checkKeys(name, axis, [
    'title',
    'domain',
    'log',
    'dates',
    'reverse',
    'labels',
    'categories',
  ]);
  if (domain) return widened(checkDomain(`${name}.domain`, domain, log), log);
  if (categories) return [-0.5, Math.max(categories.length, 1) - 0.5];
  const columns = (some: readonly Drawing[]): ArrayLike<number>[] => some.flatMap((layer) => layer[side]);
  const found = extentOf(columns(layers), log);
  const [low, high] = widened(found, log);
  const filled = extentOf(columns(layers.filter(({ fills }) => fills)), log) ?? [Infinity, -Infinity];
  const room = MARGIN * (log ? Math.log(high / low) : high - low);
  const moved = (value: number, by: number): number => (log ? value * Math.exp(by) : value + by);
  return [filled[0] <= low || low === 0 ? low : moved(low, -room), filled[1] >= high ? high : moved(high, room)];
}

export interface Ruler {
  readonly axis: Axis;
  readonly domain: Domain;
  readonly length: number;
  readonly ticks: readonly Tick[];
  /** From a value to pixels, rightward or downward. */
  place(value: number): number;
}

export function rulerOf(side: Side, axis: Axis, domain: Domain, length: number, degrees: boolean): Ruler {
  const fraction = fractionOf(domain, axis.log);
  const forward = (side === 'x') !== (axis.reverse === true);
  const place = (value: number): number => length * (forward ? fraction(value) : 1 - fraction(value));
  const room = ({ label }: Tick): number => (side === 'x' ? textWidth(label, LABEL_SIZE) + 10 : LABEL_SIZE + 3);
  const crowded = (ticks: Tick[]): boolean =>
    ticks.some(
      (tick, i) =>
        i > 0 && Math.abs(place(tick.value) - place(ticks[i - 1].value)) < (room(tick) + room(ticks[i - 1])) / 2,
    );

  let ticks: Tick[];
  if (axis.categories) {
    const widest = side === 'x' ? Math.max(length / axis.categories.length - 10, 60) : MAX_CATEGORY_WIDTH;
    ticks = axis.categories.map((name, value) => ({ value, label: shorten(String(name), LABEL_SIZE, widest) }));
  } else {
    const ticksFor = (count: number): Tick[] =>
      degrees
        ? degreeTicks(domain, count, side === 'x' ? 'WE' : 'SN')
        : (axis.dates ? dateTicks : axis.log ? logTicks : linearTicks)(domain, count);
    let count = Math.max(2, Math.round(length / (side === 'x' ? 80 : 62)));
    while (crowded((ticks = ticksFor(count))) && count > 2) count--;
  }
  while (crowded(ticks)) ticks = ticks.filter((_, index) => index % 2 === 0);
  if (axis.labels === false) ticks = ticks.map(({ value }) => ({ value, label: '' }));
  return { axis, domain, length, ticks, place };
}

/** The room that the y axis takes to the left of the frame. */
export function leftMargin({ axis, ticks }: Ruler): number {
  return Math.ceil(Math.max(0, ...ticks.map(({ label }) => textWidth(label, LABEL_SIZE))) + 8 + (axis.title ? 22 : 0));
}

export function bottomMargin({ axis }: Ruler): number {
  return axis.title ? 40 : axis.labels === false ? 6 : 22;
}

/** How far the last label of the x axis reaches past the frame. */
export function overhang({ ticks, place, length }: Ruler): number {
  return Math.max(0, ...ticks.map(({ value, label }) => place(value) + textWidth(label, LABEL_SIZE) / 2 - length));
}

export function gridLines(x: Ruler, y: Ruler): string {
  const upright = x.axis.categories ? [] : x.ticks.map(({ value }) => `M${pixels(x.place(value))} 0v${y.length}`);
  const level = y.axis.categories ? [] : y.ticks.map(({ value }) => `M0 ${pixels(y.place(value))}h${x.length}`);
  return tag('path', { d: [...upright, ...level].join(''), stroke: '#e8ebee' });
}

export function drawAxes(x: Ruler, y: Ruler): string {
  let [d, labels] = ['', ''];
  for (const { value, label } of x.ticks) {
    d += `M${pixels(x.place(value))} ${y.length}v4`;
    labels += textAt(x.place(value), y.length + 17, label, LABEL_SIZE, { 'text-anchor': 'middle' });
  }
  for (const { value, label } of y.ticks) {
    d += `M0 ${pixels(y.place(value))}h-4`;
    labels += textAt(-7, y.place(value) + 4, label, LABEL_SIZE, { 'text-anchor': 'end' });
  }
  const titleOf = ({ axis, length }: Ruler): string => shorten(String(axis.title), TITLE_SIZE, length + 70);
  // The values at the frame's left and right, and bottom and top, let a page tell what is under the pointer.
  const ends = ({ axis, domain }: Ruler): string => (axis.reverse ? domain.toReversed() : domain).join(' ');
  const frame = { width: x.length, height: y.length, fill: 'none', 'data-x': ends(x), 'data-y': ends(y) };
  return (
    tag('g', { stroke: '#98a2ad' }, tag('rect', frame) + tag('path', { d })) +
    tag('g', { fill: MUTED }, labels) +
    (x.axis.title ? textAt(x.length / 2, y.length + 36, titleOf(x), TITLE_SIZE, { 'text-anchor': 'middle' }) : '') +
    (y.axis.title ? uprightText(12 - leftMargin(y), y.length / 2, titleOf(y), TITLE_SIZE) : '')
  );
}
