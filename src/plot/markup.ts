// SVG and HTML as text. All that users wrote passes through `escapeText`, here.
export const INK = '#1b2530';
export const MAP_BACKGROUND = '#f6f7f8';
export const MUTED = '#55616e';
export const FONT_FAMILY = "Inter, 'Helvetica Neue', Arial, 'DejaVu Sans', sans-serif";

export type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeText(text: unknown): string {
  return String(text)
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(NOT_XML, '\ufffd');
}

/** Far outside any panel, yet small enough for every renderer. */
const FARTHEST_PIXEL = 1e6;

export function pixels(value: number): number {
  return Math.round(Math.max(-FARTHEST_PIXEL, Math.min(FARTHEST_PIXEL, value)) * 100) / 100;
}

/** `inner` is markup. Attributes that are numbers are taken as pixels. */
export function tag(name: string, attributes: Attributes, inner?: string): string {
  let opening = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) opening += ` ${key}="${typeof value === 'number' ? pixels(value) : escapeText(value)}"`;
  }
  return inner === undefined ? `<${opening}/>` : `<${opening}>${inner}</${name}>`;
}

export function textAt(x: number, y: number, text: string, size: number, attributes: Attributes = {}): string {
  return tag('text', { x, y, 'font-size': size, ...attributes }, escapeText(text));
}

/** Text that reads upward, centered on a point of its baseline. */
export function uprightText(x: number, y: number, text: string, size: number): string {
  const transform = `translate(${pixels(x)} ${pixels(y)}) rotate(-90)`;
  return textAt(0, 0, text, size, { transform, 'text-anchor': 'middle' });
}

function characterWidth(character: string): number {
  if (character >= '\u2e80') return 1.02;
  if (character > '\u036f') return 0.67;
  if (/[ijl.,:;'|! ]/.test(character)) return 0.29;
  if (/[frt()I/-]/.test(character)) return 0.39;
  if (/[mwMW%@]/.test(character)) return 0.92;
  return /[A-Z]/.test(character) ? 0.7 : /\d/.test(character) ? 0.63 : 0.59;
}

/** An estimate that errs on the wide side, since an SVG file is shown in whichever font its reader has. */
export function textWidth(text: string, size: number): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width * size;
}

export function shorten(text: string, size: number, room: number): string {
  if (textWidth(text, size) <= room) return text;
  let kept = '';
  let width = size;
  for (const character of text) {
    if ((width += characterWidth(character) * size) > room) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** Breaks text at spaces into at most three lines. */
export function wrap(text: string | undefined, size: number, room: number): string[] {
  const lines: string[] = [];
  for (const word of String(text ?? '').match(/\S+/g) ?? []) {
    const last = lines.length - 1;
    if (last === 2 || (last >= 0 && textWidth(`${lines[last]} ${word}`, size) <= room)) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => shorten(line, size, room));
}

export interface Block {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

export function placed(x: number, y: number, markup: string): string {
  return markup && tag('g', { transform: `translate(${pixels(x)} ${pixels(y)})` }, markup);
}

export function heading(title: string | undefined, subtitle: string | undefined, size: number, room: number): Block {
  let markup = '';
  let [width, height] = [0, 0];
  const write = (text: string | undefined, lineSize: number, widening: number, style: Attributes): void => {
    for (const line of wrap(text, lineSize * widening, room)) {
      markup += textAt(0, height + lineSize, line, lineSize, style);
      width = Math.max(width, textWidth(line, lineSize * widening));
      height += Math.round(lineSize * 1.4);
    }
  };
  write(title, size, 1.04, { 'font-weight': 600 });
  write(subtitle, size > 16 ? 13 : 12, 1, { fill: MUTED });
  return { markup, width, height };
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(binary);
}
