// The legend and the value under the pointer. Users' text only ever becomes text nodes.
import { formatNumber } from '../../../plot/ticks.js';
import type { Legend } from '../coloring.js';
import type { PlaceResults } from './protocol.js';

const CARD =
  'font:12px/1.4 system-ui,sans-serif;color:#1c2330;background:#fffffff0;border-radius:6px;box-shadow:0 1px 4px #0004;';
const MOST_CLASSES = 24;

function element(style: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement('div');
  made.style.cssText = style;
  made.append(...children);
  return made;
}

function classList({ classes = [], colors }: Legend): HTMLElement[] {
  const swatch = (color: string): HTMLElement =>
    element(`width:12px;height:12px;border-radius:2px;background:${color}`);
  const rows = classes
    .slice(0, MOST_CLASSES)
    .map((name, index) => element('display:flex;gap:6px;align-items:center', swatch(colors[index]), name));
  return classes.length > rows.length ? [...rows, element('', `${classes.length - rows.length} more`)] : rows;
}

function colorBar({ colors, ticks }: Legend): HTMLElement[] {
  const bar = `width:${Math.max(200, 36 * ticks.length)}px;margin:0 8px;`;
  const labels = ticks.map(({ label, at }) => element(`position:absolute;left:${100 * at}%;translate:-50%`, label));
  return [
    element(`${bar}height:10px;border-radius:2px;background:linear-gradient(90deg,${colors})`),
    element(`${bar}height:17px;position:relative;font-size:11px`, ...labels),
  ];
}

export function createLegend(): { readonly card: HTMLElement; show(legend: Legend): void } {
  const card = element(`${CARD}padding:6px 10px;display:none`);
  card.className = 'aquifold-legend';
  return {
    card,
    show(legend) {
      const title = element('font-weight:600;margin-bottom:3px;max-width:240px;overflow-wrap:anywhere', legend.title);
      card.replaceChildren(title, ...(legend.classes ? classList : colorBar)(legend));
      card.style.display = '';
    },
  };
}

function textOf({ value, estimate, interval }: PlaceResults): string {
  if (typeof value === 'string') return value;
  const [own, low, high] = [value, ...(interval ?? [])].map((number) => formatNumber(number, 3));
  return value === estimate && interval ? `${own} (90%: ${low} to ${high})` : own;
}

/** Shows `resultsAt` beside the pointer, with one question in flight at a time. Returns the function that ends it. */
export function followPointer(
  container: HTMLElement,
  resultsAt: (point: [number, number]) => Promise<PlaceResults | null>,
): () => void {
  const label = element(
    `${CARD}position:absolute;z-index:700;padding:2px 6px;pointer-events:none;white-space:nowrap;display:none`,
  );
  label.className = 'aquifold-value';
  container.append(label);
  let point: [number, number] | null = null;
  let isAsking = false;

  async function ask(): Promise<void> {
    isAsking = true;
    for (let asked = null; point && point !== asked;) {
      const results = await resultsAt((asked = point)).catch(() => null);
      label.textContent = results && textOf(results);
      label.style.display = results && point ? '' : 'none';
    }
    isAsking = false;
  }
  function move(event: PointerEvent): void {
    const { left, top, width } = container.getBoundingClientRect();
    const [x, y] = (point = [event.clientX - left, event.clientY - top]);
    Object.assign(label.style, {
      left: `${x}px`,
      top: `${y}px`,
      translate: x < width - 120 ? '12px -100%' : '-110% -100%',
    });
    if (!isAsking) void ask();
  }
  function leave({ pointerType }: PointerEvent): void {
    // A finger leaves as soon as it has tapped.
    if (pointerType === 'touch') return;
    point = null;
    label.style.display = 'none';
  }

  const ended = new AbortController();
  container.addEventListener('pointermove', move, { signal: ended.signal });
  container.addEventListener('pointerdown', move, { signal: ended.signal });
  container.addEventListener('pointerleave', leave, { signal: ended.signal });
  return () => {
    ended.abort();
    label.remove();
  };
}
