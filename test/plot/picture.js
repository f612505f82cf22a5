import { decode } from 'fast-png';
import { renderPng, renderSvg } from '../../src/plot/index.js';

const unescaped = (text) =>
  text.replace(/&(lt|gt|quot|#39|amp);/g, (_, name) => ({ lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' })[name]);

export const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => unescaped(text));

/** Each panel's frame: its place and size in pixels, and the values at its edges. */
export function framesOf(svg) {
  const stack = [[0, 0]];
  const frames = [];
  for (const [element] of svg.matchAll(/<\/?g\b[^>]*>|<rect[^>]*data-x[^>]*>/g)) {
    const numbers = (name) =>
      new RegExp(` ${name}="(?:translate\\()?([^")]*)`).exec(element)?.[1].split(' ').map(Number);
    const [left, top] = stack.at(-1);
    if (element === '</g>') stack.pop();
    else if (element.startsWith('<g'))
      stack.push((numbers('transform') ?? [0, 0]).map((by, axis) => by + stack.at(-1)[axis]));
    else
      frames.push({
        left,
        top,
        width: numbers('width')[0],
        height: numbers('height')[0],
        x: numbers('data-x'),
        y: numbers('data-y'),
      });
  }
  return frames;
}

/** Draws a PNG, and gives a function from a place in a panel's own coordinates to the color there. */
export async function colorReader(figure) {
  const frames = framesOf(renderSvg(figure));
  const { data, width, channels } = decode(await renderPng(figure, { scale: 1 }));
  return (x, y, panel = 0) => {
    const frame = frames[panel];
    const column = Math.floor(frame.left + (frame.width * (x - frame.x[0])) / (frame.x[1] - frame.x[0]));
    const row = Math.floor(frame.top + (frame.height * (frame.y[1] - y)) / (frame.y[1] - frame.y[0]));
    const start = channels * (row * width + column);
    return `#${Buffer.from(data.subarray(start, start + 3)).toString('hex')}`;
  };
}
