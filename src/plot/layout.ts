// Where the panels of a figure stand: in rows, or as a large map with two small ones.
import { checkNumber } from '../core/checks.js';
import { asCompanion, withoutRepeats } from './linked.js';
import { placed, type Block } from './markup.js';
import { checkPanel, type CheckedPanel, type SizedPanel } from './panel.js';
import type { Figure, Panel } from './types.js';

export const PADDING = 18;
const GAP = 26;
/** From a panel's titles to its frame, and from its foot to the next row. */
const [HEAD_GAP, ROW_GAP] = [7, 20];
/** Of maps, in height ÷ width. Up to the first they are stacked, and past the last they stand in one row. */
const [STRIP, WIDE, TALL] = [0.19, 0.5, 1.9];
/** In a narrower figure, small maps could not be read. */
const LEAST_LEAD_WIDTH = 640;

const checkAll = (panels: readonly Panel[]): CheckedPanel[] =>
  panels.map((panel, index) => checkPanel(`panels[${index}]`, panel));

function defaultColumns(panels: readonly CheckedPanel[]): number {
  if (panels.length <= 3 && panels.every(({ aspect }) => aspect < 0.42)) return 1;
  if (panels.every(({ aspect }) => aspect > TALL)) return Math.min(panels.length, 5);
  return panels.length <= 3 ? panels.length : panels.length === 4 ? 2 : 3;
}

function defaultWidth(panels: readonly CheckedPanel[], columns: number): number {
  if (columns === 1) return panels.every(({ aspect }) => aspect < WIDE) ? 1000 : 680;
  return columns === 2 ? 1160 : Math.max(1320, 220 * columns);
}

const most = (panels: readonly SizedPanel[], measure: (panel: SizedPanel) => number): number =>
  Math.max(...panels.map(measure));

/** `left` is that of the frame, `top` that of the titles, and `head` the height that is kept for those. */
const drawnAt = (panel: SizedPanel, left: number, top: number, head = panel.head.height): string =>
  placed(left, top, panel.head.markup) + placed(left, top + head + HEAD_GAP, panel.draw());

const heightOf = ({ head, height }: SizedPanel): number => head.height + HEAD_GAP + height;

function inRows(checked: readonly CheckedPanel[], columns: number, limit: number): Block {
  const room = (limit - (columns - 1) * GAP) / columns;
  // Panels of one shape get frames of one size, whatever the width of their labels. Columns lend each other room.
  const margins = checked.map((panel) => panel.margins(room));
  const rowOf = (index: number): number => Math.floor(index / columns);
  const areRowsAlike = checked.every(({ aspect }, index) => aspect === checked[rowOf(index) * columns].aspect);
  const sharedMargins = ({ aspect }: CheckedPanel): number => {
    if (!areRowsAlike) return Math.max(...margins.filter((_, index) => checked[index].aspect === aspect));
    const widest = (column: number): number => Math.max(...margins.filter((_, index) => index % columns === column));
    return Array.from({ length: columns }, (_, column) => widest(column)).reduce((sum, each) => sum + each) / columns;
  };
  const panels = checked.map((panel) => panel.size(room, sharedMargins(panel)));

  let right = -GAP;
  const lefts = Array.from({ length: columns }, (_, column) => {
    const stack = panels.filter((_, index) => index % columns === column);
    const left = right + GAP + most(stack, (panel) => panel.left);
    right = left + most(stack, (panel) => panel.width);
    return left;
  });
  let [markup, top] = ['', 0];
  for (let start = 0; start < panels.length; start += columns) {
    const row = panels.slice(start, start + columns);
    const head = most(row, (panel) => panel.head.height);
    row.forEach((panel, column) => (markup += drawnAt(panel, lefts[column], top, head)));
    top += head + HEAD_GAP + most(row, (panel) => panel.height) + ROW_GAP;
  }
  return { markup, width: right, height: top - ROW_GAP };
}

/** The small maps line up with the frame of the large one: under it if it is wide, and otherwise beside it. */
function withCompanions(lead: CheckedPanel, others: readonly CheckedPanel[], limit: number): Block {
  const margins = lead.margins(limit);
  const smallOf = (across: number): SizedPanel[] =>
    others.map((panel) => panel.size(across + panel.margins(across), panel.margins(across)));
  if (lead.aspect < WIDE) {
    const large = lead.size(limit, margins);
    const stride = (large.frame.width + GAP) / 2;
    const small = smallOf(stride - GAP);
    const top = heightOf(large) + ROW_GAP / 2;
    const under = small.map((panel, index) => drawnAt(panel, large.left + index * stride, top));
    return {
      markup: drawnAt(large, large.left, 0) + under.join(''),
      width: large.left + Math.max(large.width, stride + small[1].width),
      height: top + most(small, heightOf),
    };
  }
  const large = lead.size(margins + (limit - margins - GAP) / 1.48, margins);
  const [trial] = smallOf(large.frame.width / 2);
  const between = trial.head.height + HEAD_GAP + ROW_GAP;
  const small = smallOf((large.frame.height - between) / 2 / lead.aspect);
  const left = large.left + large.width + GAP;
  const first = large.head.height - small[0].head.height;
  const second = large.head.height + large.frame.height - small[1].frame.height - small[1].head.height;
  return {
    markup: drawnAt(large, large.left, 0) + drawnAt(small[0], left, first) + drawnAt(small[1], left, second),
    width: left + most(small, (panel) => panel.width),
    height: heightOf(large),
  };
}

/** The panels without the padding around them, and the width that they were allowed. */
export function layOut({ panels, columns: asked, width, linked, lead }: Figure): Block & { readonly limit: number } {
  const checked = checkAll(panels);
  const limitOf = (usual: number): number =>
    checkNumber('width', width ?? usual, { min: 200, max: 100_000 }) - 2 * PADDING;
  const [{ aspect }] = checked;
  const isTrio = linked && lead && asked === undefined && panels.length === 3;
  if (isTrio && aspect > STRIP && aspect <= TALL && !(width! < LEAST_LEAD_WIDTH)) {
    const limit = limitOf(aspect < WIDE ? 1000 : 1160);
    const others = checkAll(panels.slice(1).map((panel) => asCompanion(panel, panels[0])));
    return { ...withCompanions(checked[0], others, limit), limit };
  }
  const usual = isTrio && aspect <= TALL ? 1 : defaultColumns(checked);
  const columns = Math.min(checkNumber('columns', asked ?? usual, { whole: true, min: 1 }), panels.length);
  const limit = limitOf(defaultWidth(checked, columns));
  return { ...inRows(linked ? checkAll(withoutRepeats(panels, columns)) : checked, columns, limit), limit };
}
