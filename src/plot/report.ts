// One HTML file that needs no script and no network.
import { checkChoice, checkKeys, invalidOption } from '../core/checks.js';
import type { Warning } from '../core/warnings.js';
import { escapeText, tag } from './markup.js';
import { REPORT_STYLE } from './report-style.js';
import { renderSvg } from './svg.js';
import { formatNumber } from './ticks.js';
import type { Figure } from './types.js';

export type Cell = string | number | null | undefined;

export type ReportBlock =
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'figure'; readonly figure: Figure; readonly caption?: string }
  /** Figures of one size, which play in turn until the reader picks one. */
  | {
      readonly type: 'animation';
      readonly frames: readonly { readonly label: string; readonly figure: Figure }[];
      readonly caption?: string;
    }
  | {
      readonly type: 'table';
      readonly columns: readonly string[];
      readonly rows: readonly (readonly Cell[])[];
      readonly caption?: string;
    }
  /** Headline figures, each under its name. */
  | { readonly type: 'facts'; readonly facts: Readonly<Record<string, Cell>> }
  | { readonly type: 'code'; readonly text: string };

export interface ReportSection {
  readonly title: string;
  readonly blocks: readonly ReportBlock[];
}

export interface Report {
  readonly title: string;
  readonly subtitle?: string;
  readonly sections: readonly ReportSection[];
  /** An empty list is reported too, as "no warnings". */
  readonly warnings?: readonly Pick<Warning, 'code' | 'message'>[];
  /** The command or code that reproduces the report. */
  readonly command?: string;
}

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
/** A longer table scrolls. */
const LONG_TABLE = 18;
const FRAME_MS = 900;

const element = (name: string, text: unknown): string => (text ? tag(name, {}, escapeText(text)) : '');
const written = (cell: Cell): string => escapeText(typeof cell === 'string' ? cell : formatNumber(cell ?? NaN));

function each<Item>(name: string, items: readonly Item[], write: (item: Item, index: number) => string): string {
  if (!Array.isArray(items)) throw invalidOption(name, 'an array', items);
  return items.map(write).join('');
}

function table({ columns, rows, caption }: ReportBlock & { type: 'table' }): string {
  const kinds: (string | undefined)[] = [];
  each('rows', rows, (row) =>
    each('Each row', row, (cell, column) => (typeof cell === 'number' ? (kinds[column] = 'number') : '')),
  );
  const line = (name: string, cells: readonly Cell[]): string =>
    tag(
      'tr',
      {},
      each('columns', cells, (cell, column) => tag(name, { class: kinds[column] }, written(cell))),
    );
  const body = tag('thead', {}, line('th', columns)) + tag('tbody', {}, rows.map((row) => line('td', row)).join('\n'));
  const scroller = { class: rows.length > LONG_TABLE ? 'table long' : 'table', tabindex: '0' };
  return tag('figure', {}, tag('div', scroller, tag('table', {}, body)) + element('figcaption', caption));
}

/** Radio buttons and a CSS animation do it, since a report has no script. `id` is the block's own. */
function animation({ frames, caption }: ReportBlock & { type: 'animation' }, id: string): string {
  const choice = (key: string | number, label: string, checked?: string): string =>
    tag('input', { type: 'radio', name: id, id: `${id}-${key}`, checked }) +
    tag('label', { for: `${id}-${key}` }, escapeText(label));
  const shown = each('frames', frames, ({ label, figure }, index) => {
    const style = `--film: ${id} ${frames.length * FRAME_MS}ms step-end ${index * FRAME_MS}ms infinite`;
    return choice(index, label) + tag('div', { style }, renderSvg(figure));
  });
  const turns = `@keyframes ${id} { 0% { visibility: visible } ${100 / frames.length}% { visibility: hidden } }`;
  const film = tag('div', { class: 'film' }, choice('play', 'Play', '') + shown);
  return tag('figure', {}, tag('style', {}, turns) + film + element('figcaption', caption));
}

function writeBlock(block: ReportBlock, id: string): string {
  checkChoice('The type of a block', block?.type, ['text', 'figure', 'animation', 'table', 'facts', 'code']);
  switch (block.type) {
    case 'text':
      return element('p', block.text);
    case 'code':
      return element('pre', block.text);
    case 'animation':
      return animation(block, id);
    case 'table':
      return table(block);
    case 'figure':
      return tag('figure', {}, renderSvg(block.figure) + element('figcaption', block.caption));
    case 'facts': {
      const facts = Object.entries(block.facts ?? {}).map(([name, cell]) =>
        tag('div', {}, element('dt', name) + tag('dd', {}, written(cell))),
      );
      return tag('dl', {}, facts.join(''));
    }
  }
}

function writeWarnings(warnings: NonNullable<Report['warnings']>): string {
  const items = each('warnings', warnings, ({ code, message }) =>
    tag('li', {}, `${escapeText(message)} ${element('code', code)}`),
  );
  return items ? tag('ul', { class: 'warnings' }, items) : element('p', 'There were no warnings.');
}

/**
 * The report as the text of an HTML file.
 *
 * @example
 * const blocks = [{ type: 'facts', facts: { Wells: 42 } }];
 * const html = renderReport({ title: 'Nitrate', sections: [{ title: 'Summary', blocks }] });
 */
export function renderReport(report: Report): string {
  const { title, subtitle, warnings, command } = checkKeys('report', report, [
    'title',
    'subtitle',
    'sections',
    'warnings',
    'command',
  ]);
  let contents = '';
  const section = (id: string, name: string, inner: string): string => {
    contents += tag('a', { href: `#${id}` }, escapeText(name));
    return `${tag('section', { id }, element('h2', name) + inner)}\n`;
  };
  const main =
    each('sections', report.sections, (part, index) =>
      section(
        `section-${index + 1}`,
        checkKeys('section', part, ['title', 'blocks']).title,
        each('blocks', part.blocks, (block, place) => writeBlock(block, `block-${index}-${place}`)),
      ),
    ) +
    (warnings
      ? section('warnings', `Warnings${warnings.length > 0 ? ` (${warnings.length})` : ''}`, writeWarnings(warnings))
      : '') +
    (command ? section('reproduce', 'To reproduce', element('pre', command)) : '');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${tag('title', {}, escapeText(title ?? 'Report'))}
<style>${REPORT_STYLE}</style>
</head>
<body>
<header>${element('h1', title)}${element('p', subtitle)}<nav>${contents}</nav></header>
<main>
${main}</main>
<footer>Made with Aquifold</footer>
</body>
</html>
`;
}
