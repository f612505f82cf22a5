// Lays panels out in rows.
import { checkKeys, checkNumber, invalidOption } from '../core/checks.js';
import { escapeText, FONT_FAMILY, heading, INK, placed, tag } from './markup.js';
import { checkPanel, type CheckedPanel, type SizedPanel } from './panel.js';
import type { Figure, Panel } from './types.js';

const MAX_PANELS = 400;
const PADDING = 18;
const GAP = 26;

function defaultColumns(panels: readonly CheckedPanel[]): number {
  if (panels.length <= 3 && panels.every(({ aspect }) => aspect < 0.42)) return 1;
  if (panels.every(({ aspect }) => aspect > 1.9)) return Math.min(panels.length, 5);
  return panels.length <= 3 ? panels.length : panels.length === 4 ? 2 : 3;
}

function defaultWidth(panels: readonly CheckedPanel[], columns: number): number {
  if (columns === 1) return panels.every(({ aspect }) => aspect < 0.5) ? 1000 : 680;
  return columns === 2 ? 1160 : Math.max(1320, 220 * columns);
}

const most = (panels: readonly SizedPanel[], measure: (panel: SizedPanel) => number): number =>
  Math.max(...panels.map(measure));

/**
 * The figure as the text of an SVG file, which can also stand inside an HTML page.
 *
 * @example
 * const svg = renderSvg({ title: 'Nitrate', panels: [variogramPanel(variogramChart(samples))] });
 */
export function renderSvg(figure: Figure): string {
  const {
    title,
    subtitle,
    panels: given,
  } = checkKeys('figure', figure, ['title', 'subtitle', 'panels', 'columns', 'width']);
  if (!Array.isArray(given) || given.length === 0 || given.length > MAX_PANELS)
    throw invalidOption('panels', `an array of 1 to ${MAX_PANELS} panels`, given);
  const checked = (given as Panel[]).map((panel, index) => checkPanel(`panels[${index}]`, panel));
  const wanted = checkNumber('columns', figure.columns ?? defaultColumns(checked), { whole: true, min: 1 });
  const columns = Math.min(wanted, checked.length);
  const limit = checkNumber('width', figure.width ?? defaultWidth(checked, columns), { min: 200, max: 100_000 });
  const room = (limit - 2 * PADDING - (columns - 1) * GAP) / columns;
  // Panels of one shape get frames of one size, whatever the width of their labels. Columns lend each other room.
  const margins = checked.map((panel) => panel.margins(room));
  const sharedMargins = ({ aspect }: CheckedPanel): number => {
    const alike = checked.every((other) => other.aspect === aspect);
    if (!alike) return Math.max(...margins.filter((_, index) => checked[index].aspect === aspect));
    const widest = (column: number): number => Math.max(...margins.filter((_, index) => index % columns === column));
    return Array.from({ length: columns }, (_, column) => widest(column)).reduce((sum, each) => sum + each) / columns;
  };
  const panels = checked.map((panel) => panel.size(room, sharedMargins(panel)));

  let right = PADDING - GAP;
  const lefts = Array.from({ length: columns }, (_, column) => {
    const stack = panels.filter((_, index) => index % columns === column);
    const left = right + GAP + most(stack, (panel) => panel.left);
    right = left + most(stack, (panel) => panel.width);
    return left;
  });
  const titles = heading(title, subtitle, 18, Math.max(right, Math.min(limit - PADDING, 480)) - PADDING);
  let markup = placed(PADDING, PADDING - 4, titles.markup);
  let top = PADDING - 4 + (titles.height && titles.height + 14);
  for (let start = 0; start < panels.length; start += columns) {
    const row = panels.slice(start, start + columns);
    const frameTop = top + most(row, ({ head }) => head.height) + 7;
    row.forEach((panel, column) => {
      markup += placed(lefts[column], top, panel.head.markup) + placed(lefts[column], frameTop, panel.draw());
    });
    top = frameTop + most(row, (panel) => panel.height) + GAP - 6;
  }

  const width = Math.ceil(Math.max(right, PADDING + titles.width) + PADDING);
  const height = Math.ceil(top - GAP + PADDING);
  const description = [title, ...given.map((panel: Panel) => panel.title)].filter(Boolean).join('; ') || 'Figure';
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'aria-label': description,
    'font-family': FONT_FAMILY,
    fill: INK,
  };
  // Browsers need this rule to keep cells sharp. resvg would stumble on it, but passes over @media.
  const style = tag('style', {}, '@media all{image[image-rendering=optimizeSpeed]{image-rendering:pixelated}}');
  return tag(
    'svg',
    root,
    tag('desc', {}, escapeText(description)) + style + tag('rect', { width, height, fill: '#fff' }) + markup,
  );
}
