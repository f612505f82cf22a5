// Columns that are lined up with spaces, whose cells may hold spaces or be blank.
import { looksLikeNumber } from './number-text.js';

const SAMPLE_CHARACTERS = 2_000_000;
const LONGEST_LINE = 2000;

type Span = [start: number, end: number];

const wordsOf = (line: string): string[] => line.trim().split(/ +/);
const isRuler = (line: string): boolean => /^[-= ]+$/.test(line) && /[-=]{2}/.test(line);
const hasNumbers = (line: string): boolean => wordsOf(line).filter(looksLikeNumber).length > 1;

/** The runs of positions at which some line has a character. */
function spansOf(lines: readonly string[]): Span[] {
  const used: string[] = [];
  for (const line of lines)
    for (let i = 0; i < line.length; i++) if (used[i] !== '#') used[i] = line[i] === ' ' ? ' ' : '#';
  return Array.from(used.join('').matchAll(/#+/g), (run) => [run.index, run.index + run[0].length]);
}

/** Words that happen to line up make spans of their own. Those that the fewest rows fill are joined first. */
function withTextJoined(spans: Span[], rows: readonly string[], wanted: number): Span[] {
  const cellsOf = ([start, end]: Span): string[] => rows.map((row) => row.slice(start, end).trim());
  const isText = (span: Span): boolean => cellsOf(span).some((cell) => cell !== '' && !looksLikeNumber(cell));
  const joined = [...spans];
  while (joined.length > wanted) {
    const [best] = joined
      .map((span, index) => ({ index, filled: cellsOf(span).filter(Boolean).length }))
      .filter(({ index }) => index > 0 && isText(joined[index - 1]))
      .filter(({ index, filled }) => isText(joined[index]) || 2 * filled <= rows.length)
      .sort((a, b) => a.filled - b.filled || b.index - a.index);
    if (!best) break;
    joined.splice(best.index - 1, 2, [joined[best.index - 1][0], joined[best.index][1]]);
  }
  return joined;
}

/** How to split each line, if the text has such columns and splitting it at spaces would give uneven rows. */
export function fixedWidths(text: string): ((content: string, line: number) => string[]) | undefined {
  const all = text.slice(0, SAMPLE_CHARACTERS).split('\n');
  if (text.length > SAMPLE_CHARACTERS) all.pop();
  const first = all.findIndex(
    (line, i) => hasNumbers(line) && !/^\s*#/.test(line) && (all[i + 1] ?? '').trim() !== '' && hasNumbers(all[i + 1]),
  );
  const header = all
    .slice(0, first)
    .findLastIndex((line) => /\S/.test(line) && !isRuler(line) && !/^\s*[([]/.test(line));
  const rows = all.slice(first).filter((line) => hasNumbers(line) && !/^\s*#/.test(line));
  if (first < 0 || header < 0 || rows.some((row) => row.length > LONGEST_LINE || /["\t]/.test(row))) return undefined;
  const names = all[header].replace(/^\s*#/, (mark) => ' '.repeat(mark.length));
  const byWords = names.trim().split(/ +(?![ ([])/);
  const isPadded = isRuler(all[first - 1]) || rows.some((row) => row.includes('  '));
  if (!isPadded || rows.every((row) => wordsOf(row).length === byWords.length)) return undefined;

  const own = spansOf(rows);
  const lined = spansOf([names, ...rows]);
  const byGaps = names.trim().split(/ {2,}/);
  const cut = (spans: readonly Span[], line: string): string[] =>
    // A cell reaches to the next column, since a later row may be longer than any of the sample.
    spans.map(([start], i) =>
      line
        .slice(i && edge(line, spans[i - 1][1], start), spans[i + 1] && edge(line, spans[i][1], spans[i + 1][0]))
        .trim(),
    );
  const isWhole = (spans: readonly Span[]): boolean =>
    rows.every((row) => cut(spans, row).every((cell) => !cell.includes(' ') || !wordsOf(cell).every(looksLikeNumber)));
  const candidates: [Span[], string[]][] = [
    [lined, cut(lined, names)],
    [withTextJoined(own, rows, byWords.length), byWords],
    [withTextJoined(own, rows, byGaps.length), byGaps],
  ];
  const isFilled = ([start, end]: Span): boolean => own.some((span) => span[0] < end && span[1] > start);
  const found = candidates.find(
    ([spans, heads]) =>
      spans.length > 1 &&
      spans.length === heads.length &&
      heads.every(Boolean) &&
      spans.every(isFilled) &&
      isWhole(spans),
  );
  if (!found) return undefined;
  const [spans, heads] = found;
  return (content, line) => {
    if (line === header + 1) return heads;
    if (isRuler(content)) return [];
    return line <= header || /^\s*#/.test(content) || (!/\d/.test(content) && line > first)
      ? [content.trim()]
      : cut(spans, content);
  };
}

/** Where a line has a space between two columns, nearest to the second. */
function edge(line: string, end: number, start: number): number {
  const space = line.lastIndexOf(' ', start - 1);
  return space >= end ? space : start;
}
