// Sizes one panel and draws it.
import { checkChoice, checkKeys, checkNumber } from '../core/checks.js';
import { bottomMargin, domainOf, drawAxes, gridLines, leftMargin, overhang, rulerOf, type Ruler } from './axes.js';
import { labeler } from './canvas.js';
import { paletteOf } from './colors.js';
import { checkLayers } from './layers.js';
import { classesToList, colorLegend, keyRows, NOTHING } from './legends.js';
import { inOnePiece } from './longitudes.js';
import { heading, MAP_BACKGROUND, MUTED, placed, tag, textAt, type Block } from './markup.js';
import { formatNumber, type Domain } from './ticks.js';
import type { Panel } from './types.js';

const KEYS = ['type', 'title', 'subtitle', 'x', 'y', 'color', 'layers', 'geographic', 'exaggeration', 'aspect'];
const LEGEND_GAP = 14;
/** A thinner map is widened to this, with blank ground on both sides. */
const MIN_SIDE = 90;
/** The most that a map may take from top to bottom. A long strip from north to south may take the second. */
const [MAP_HEIGHT, STRIP_HEIGHT] = [600, 900];
const SECTION_ASPECT = 0.45;

export interface SizedPanel {
  /** Titles and the names of layers, above the frame. */
  readonly head: Block;
  /** The room to the left of the frame, and from there to the right end. */
  readonly left: number;
  readonly width: number;
  /** From the top of the frame down. */
  readonly height: number;
  readonly frame: { readonly width: number; readonly height: number };
  /** Markup with the frame's corner at the origin. */
  draw(): string;
}

export interface CheckedPanel {
  /** Height ÷ width of its frame. */
  readonly aspect: number;
  /** How much of the room its axis and legend take. */
  margins(room: number): number;
  size(room: number, margins: number): SizedPanel;
}

const spanOf = ([low, high]: Domain): number => high - low;

function stretched([low, high]: Domain, factor: number): Domain {
  const room = factor > 1.02 ? ((factor - 1) * (high - low)) / 2 : 0;
  return [low - room, high + room];
}

/** 1, 2 or 5 times a power of ten. */
function roundExaggeration(aspect: number): number {
  const wanted = Math.max(1, (1.3 * SECTION_ASPECT) / aspect);
  const power = 10 ** Math.floor(Math.log10(wanted));
  return power * ([5, 2].find((nice) => nice * power <= wanted) ?? 1);
}

export function checkPanel(name: string, panel: Panel): CheckedPanel {
  const { x: xAxis = {}, y: yAxis = {}, color = {}, geographic = false } = checkKeys(name, panel, KEYS);
  const isMap = checkChoice(`${name}.type`, panel.type ?? 'chart', ['map', 'chart']) === 'map';
  let layers = checkLayers(name, panel);
  if (geographic) layers = checkLayers(name, { ...panel, layers: inOnePiece(panel.layers) });
  const colored = layers.flatMap(({ values }) => (values ? [values] : []));
  const palette = paletteOf(color, colored);
  const listed = classesToList(palette, colored);
  const xDomain = domainOf(`${name}.x`, 'x', xAxis, layers);
  const yDomain = domainOf(`${name}.y`, 'y', yAxis, layers);

  let aspect = checkNumber(`${name}.aspect`, panel.aspect ?? 0.68, { min: 0.02, max: 50 });
  let { subtitle } = panel;
  if (isMap) {
    aspect = spanOf(yDomain) / spanOf(xDomain);
    if (geographic) aspect /= Math.max(0.05, Math.cos(((yDomain[0] + yDomain[1]) * Math.PI) / 360));
    const { exaggeration = 1 } = panel;
    const factor =
      exaggeration === 'auto'
        ? roundExaggeration(aspect)
        : checkNumber(`${name}.exaggeration`, exaggeration, { above: 0 });
    aspect *= factor;
    const stated =
      factor > 1
        ? `Vertical exaggeration ${formatNumber(factor)}×`
        : `Horizontal exaggeration ${formatNumber(1 / factor)}×`;
    if (factor !== 1) subtitle = `${subtitle ? `${subtitle} · ` : ''}${stated}`;
  }

  const tallest = panel.exaggeration ? MAP_HEIGHT : Math.max(MAP_HEIGHT, Math.min(STRIP_HEIGHT, 240 * aspect));
  const rulersFor = (room: number): [Ruler, Ruler] => {
    const across = isMap ? Math.min(room, tallest / aspect) : room;
    const [width, height] = [across, across * aspect].map((side) => Math.round(Math.max(side, MIN_SIDE)));
    return [
      rulerOf('x', xAxis, isMap ? stretched(xDomain, width / across) : xDomain, width, geographic),
      rulerOf('y', yAxis, isMap ? stretched(yDomain, height / (across * aspect)) : yDomain, height, geographic),
    ];
  };
  const legendFor = ({ length }: Ruler): Block =>
    colored.length > 0 && color.legend !== false ? colorLegend(palette, length, listed) : NOTHING;
  const rightMargin = (x: Ruler, y: Ruler): number => {
    const { width } = legendFor(y);
    return Math.ceil(Math.max(overhang(x), width && width + LEGEND_GAP));
  };

  const margins = (room: number): number => {
    // The margins depend on the ticks, and the ticks on what the margins leave.
    let taken = 120;
    for (let pass = 0; pass < 2; pass++) {
      const [x, y] = rulersFor(Math.max(room - taken, MIN_SIDE));
      taken = leftMargin(y) + rightMargin(x, y);
    }
    return taken;
  };

  const size = (room: number, taken: number): SizedPanel => {
    const [x, y] = rulersFor(Math.max(room - taken, MIN_SIDE));
    const left = leftMargin(y);
    const legend = legendFor(y);
    const width = x.length + rightMargin(x, y);
    const headRoom = Math.max(width, Math.min(room - left, 300));
    const titles = heading(panel.title, subtitle, 14, headRoom);
    const keys = keyRows(
      layers.flatMap(({ label, symbol }) => (label && symbol ? [{ label: String(label), symbol }] : [])),
      headRoom,
    );
    const area = { width: x.length, height: y.length };
    const draw = (): string => {
      const canvas = { ...area, x: x.place, y: y.place, palette, label: labeler(x.length, y.length) };
      const blank = colored.length > 0 && !palette.domain && !palette.categories;
      return (
        (isMap ? tag('rect', { ...area, fill: MAP_BACKGROUND }) : gridLines(x, y)) +
        // An inner svg element clips without an id, so that figures can share a page.
        tag('svg', area, layers.map((layer) => layer.draw(canvas)).join('')) +
        (blank ? textAt(x.length / 2, y.length / 2, 'No values', 13, { 'text-anchor': 'middle', fill: MUTED }) : '') +
        drawAxes(x, y) +
        placed(x.length + LEGEND_GAP, 0, legend.markup)
      );
    };
    const head = {
      markup: titles.markup + placed(0, titles.height, keys.markup),
      width: Math.max(titles.width, keys.width),
      height: titles.height + keys.height,
    };
    return {
      head,
      left,
      frame: area,
      width: Math.max(width, head.width),
      height: Math.max(y.length + bottomMargin(x), legend.height),
      draw,
    };
  };
  return { aspect, margins, size };
}
