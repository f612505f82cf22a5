// Slanted lines over an area. They are cut to it here, since a pattern or a clip would need an id in the page.
import { pathThrough } from './canvas.js';

/** In pixels, along the horizontal. */
const SPACING = 9;

/** Path data for the inside of these rings, by the even-odd rule. A missing vertex parts one ring from the next. */
export function hatchesWithin(vertices: readonly (readonly number[])[], width: number, height: number): string {
  const rings: (readonly number[])[][] = [[]];
  for (const vertex of vertices) {
    if (Number.isNaN(vertex[0] + vertex[1])) rings.push([]);
    else rings.at(-1)!.push(vertex);
  }
  // Line k is where x + y = k × SPACING. These are the x at which edges cross it.
  const crossings = Array.from({ length: Math.ceil((width + height) / SPACING) }, (): number[] => []);
  for (const ring of rings) {
    ring.forEach(([x, y], index) => {
      const [before, above] = ring.at(index - 1)!;
      const [from, to] = [(before + above) / SPACING, (x + y) / SPACING];
      const end = Math.min(Math.max(from, to), crossings.length);
      for (let line = Math.max(0, Math.ceil(Math.min(from, to))); line < end; line++)
        crossings[line].push(before + ((line - from) / (to - from)) * (x - before));
    });
  }
  const ends = crossings.flatMap((places, line) =>
    places
      .sort((a, b) => a - b)
      .flatMap((x, index) => [...(index % 2 === 0 ? [[NaN, NaN]] : []), [x, line * SPACING - x]]),
  );
  return pathThrough(ends);
}
