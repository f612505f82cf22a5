// What each kind of model adds to the report, and the blocks that it is made of.
import type { Cell, ReportBlock, ReportSection } from '../report.js';
import type { Panel } from '../types.js';

export const PAGE_WIDTH = 1160;
const MOST_ROWS = 5000;

export interface ModelPart {
  readonly subtitle: string;
  readonly facts: Record<string, Cell>;
  readonly verdict: readonly ReportBlock[];
  readonly sectionCaption: string;
  readonly sections: readonly ReportSection[];
  readonly appendices: readonly ReportSection[];
}

export const figureBlock = (panels: readonly Panel[], columns: number, caption = ''): ReportBlock => ({
  type: 'figure',
  figure: { panels, columns, width: PAGE_WIDTH },
  caption,
});

export function tableBlock(columns: string[], rows: Cell[][], caption = ''): ReportBlock {
  const cut = rows.length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${rows.length} are shown.` : '';
  return { type: 'table', columns, rows: rows.slice(0, MOST_ROWS), caption: caption + cut };
}

export const percent = (share: number): string => (Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`);

export function settingsSection(settings: object): ReportSection {
  const rows = Object.entries(settings).map(([name, value]) => [name, String(value)]);
  return {
    title: 'Settings',
    blocks: [tableBlock(['Setting', 'Value'], rows, 'As given, or as chosen by leaving out whole holes.')],
  };
}
