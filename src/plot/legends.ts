// The color bar, the list of classes, and the row that names a panel's layers.
import { ticksOf, type Palette } from './colors.js';
import { MUTED, pixels, placed, shorten, tag, textAt, textWidth, uprightText, type Block } from './markup.js';
import { formatNumber } from './ticks.js';
import type { Values } from './types.js';

export const NOTHING: Block = { markup: '', width: 0, height: 0 };
export const LABEL_SIZE = 11;
export const TITLE_SIZE = 12;
const BAR_WIDTH = 13;
const ROW = 18;
const MAX_LISTED_CLASSES = 24;

type BarTick = Pick<ReturnType<typeof ticksOf>[number], 'at' | 'label'>;

/** The ends of a logarithmic scale cannot be guessed from its round numbers, so they are written where there is room. */
function withEnds({ domain, log, constant }: Palette, ticks: readonly BarTick[], length: number): BarTick[] {
  const ends = log && constant === undefined ? [domain![0], domain!.at(-1)!] : [];
  const hasRoom = ({ at }: BarTick): boolean => ticks.every((tick) => Math.abs(tick.at - at) * length > LABEL_SIZE + 4);
  return [...ticks, ...ends.map((end, at) => ({ at, label: formatNumber(end, end < 1000 ? 3 : 4) })).filter(hasRoom)];
}

function colorBar(palette: Palette, room: number): Block {
  const { colors, domain, beyond, title, constant } = palette;
  if (!domain) return NOTHING;
  const height = Math.max(Math.min(room, 340), 90);
  const [top, bottom] = [beyond[1] ? 9 : 0, height - (beyond[0] ? 9 : 0)];
  const ticks = withEnds(palette, ticksOf(palette, Math.max(3, Math.round(height / 52))), bottom - top);
  const steps = (domain.length - 1) * Math.ceil(64 / (domain.length - 1));
  const isOpaque = colors.every((color) => color.startsWith('#'));
  let markup = '';
  for (let step = 0; step < steps; step++) {
    const fill = colors[Math.floor((constant === undefined ? (step + 0.5) / steps : 0.5) * colors.length)];
    // An opaque shade reaches the top and is covered by the next, which leaves no seams.
    const [from, to] = [isOpaque ? 0 : steps - step - 1, steps - step].map((at) => ((bottom - top) * at) / steps);
    markup += tag('rect', { y: top + from, width: BAR_WIDTH, height: to - from, fill });
  }
  if (beyond[1]) markup += tag('path', { d: `M0 ${top}h${BAR_WIDTH}L${BAR_WIDTH / 2} 0z`, fill: colors.at(-1) });
  if (beyond[0])
    markup += tag('path', { d: `M0 ${pixels(bottom)}h${BAR_WIDTH}l${-BAR_WIDTH / 2} 9z`, fill: colors[0] });
  for (const { at, label } of ticks) {
    const y = bottom - at * (bottom - top);
    markup += tag('path', { d: `M${BAR_WIDTH} ${pixels(y)}h4`, stroke: MUTED });
    markup += textAt(BAR_WIDTH + 7, y + 4, label, LABEL_SIZE, { fill: MUTED });
  }
  const width = BAR_WIDTH + 7 + Math.max(0, ...ticks.map(({ label }) => textWidth(label, LABEL_SIZE)));
  if (title) markup += uprightText(width + 17, height / 2, shorten(title, TITLE_SIZE, height + 50), TITLE_SIZE);
  return { markup, width: width + (title ? 22 : 0), height };
}

/** The positions of the classes that get a key. Where there is no room for all, those that are drawn most come first. */
export function classesToList({ categories = [], indexOf }: Palette, columns: readonly Values[]): number[] {
  const positions = [...categories.keys()];
  if (positions.length <= MAX_LISTED_CLASSES) return positions;
  const counts = new Float64Array(positions.length);
  for (const column of columns) {
    for (let i = 0; i < column.length; i++) if (indexOf(column[i]) >= 0) counts[indexOf(column[i])]++;
  }
  const drawnMost = positions.sort((a, b) => counts[b] - counts[a]).slice(0, MAX_LISTED_CLASSES);
  return drawnMost.sort((a, b) => a - b);
}

function classList({ categories = [], colors, title }: Palette, positions: readonly number[]): Block {
  const listed = positions.map((position) => shorten(categories[position], LABEL_SIZE, 130));
  const lines = listed.map(
    (name, index) =>
      tag('rect', { width: 12, height: 12, rx: 2, fill: colors[positions[index]], stroke: '#0003' }) +
      textAt(18, 10, name, LABEL_SIZE),
  );
  if (categories.length > listed.length)
    lines.push(textAt(0, 10, `${categories.length - listed.length} more`, LABEL_SIZE, { fill: MUTED }));
  const caption = shorten(title, TITLE_SIZE, 148);
  if (caption) lines.unshift(textAt(0, 10, caption, TITLE_SIZE));
  return {
    markup: lines.map((line, index) => placed(0, index * ROW, line)).join(''),
    width: Math.max(textWidth(caption, TITLE_SIZE), ...listed.map((name) => 18 + textWidth(name, LABEL_SIZE))),
    height: lines.length * ROW,
  };
}

/** What stands to the right of a panel that is `height` tall. */
export function colorLegend(palette: Palette, height: number, listed: readonly number[]): Block {
  return palette.categories ? classList(palette, listed) : colorBar(palette, height);
}

export interface Key {
  readonly label: string;
  /** Markup of a symbol, 18 pixels wide and centered on the origin. */
  readonly symbol: string;
}

export function keyRows(keys: readonly Key[], room: number): Block {
  if (keys.length === 0) return NOTHING;
  let [x, y, width] = [0, 0, 0];
  let markup = '';
  for (const { label, symbol } of keys) {
    const text = shorten(label, LABEL_SIZE, room - 23);
    const length = 23 + textWidth(text, LABEL_SIZE);
    if (x > 0 && x + length > room) [x, y] = [0, y + ROW];
    markup += placed(x + 9, y + 10, symbol + textAt(14, 4, text, LABEL_SIZE));
    width = Math.max(width, x + length);
    x += length + 12;
  }
  return { markup, width, height: y + ROW };
}
