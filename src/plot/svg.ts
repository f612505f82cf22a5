// A figure as SVG.
import { checkKeys, invalidOption } from '../core/checks.js';
import { layOut, PADDING } from './layout.js';
import { escapeText, FONT_FAMILY, heading, INK, placed, tag } from './markup.js';
import type { Figure, Panel } from './types.js';

const KEYS = ['title', 'subtitle', 'panels', 'columns', 'width', 'linked', 'lead'];
const MAX_PANELS = 400;

/**
 * The figure as the text of an SVG file, which can also stand inside an HTML page.
 *
 * @example
 * const svg = renderSvg({ title: 'Nitrate', panels: [variogramPanel(variogramChart(samples))] });
 */
export function renderSvg(figure: Figure): string {
  const { title, subtitle, panels: given } = checkKeys('figure', figure, KEYS);
  if (!Array.isArray(given) || given.length === 0 || given.length > MAX_PANELS)
    throw invalidOption('panels', `an array of 1 to ${MAX_PANELS} panels`, given);
  const body = layOut(figure);
  const titles = heading(title, subtitle, 18, Math.max(body.width, Math.min(body.limit, 460)));
  const top = PADDING - 4 + (titles.height && titles.height + 14);
  const markup = placed(PADDING, PADDING - 4, titles.markup) + placed(PADDING, top, body.markup);
  const width = Math.ceil(Math.max(body.width, titles.width) + 2 * PADDING);
  const height = Math.ceil(top + body.height + PADDING - 6);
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
