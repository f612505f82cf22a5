// Synthetic logs whose truth is known. Arithmetic only, so they are the same in every runtime.
import { generator } from '../support/random.js';

/**
 * Logs drawn from a Markov chain in fine steps. `opening` and `closing` are its intensities into conductive material
 * and out of it, as functions of depth and x; `start` is the chance that the top is conductive.
 */
export function markovLogs(
  count,
  { opening, closing, start = 0.5, depth = 50, size = 1000, seed = 1, ragged = false },
) {
  const { uniform } = generator(seed);
  const STEP = 1 / 16;
  return Array.from({ length: count }, () => {
    const [x, y] = [size * uniform(), size * uniform()];
    const end = ragged ? depth * (0.4 + 0.6 * uniform()) : depth;
    const intervals = [{ top: 0, bottom: end, conductive: uniform() < start }];
    for (let z = STEP; z < end - STEP; z += STEP) {
      const last = intervals.at(-1);
      if (uniform() >= STEP * (last.conductive ? closing : opening)(z, x)) continue;
      last.bottom = z + STEP * (uniform() - 0.5);
      intervals.push({ top: last.bottom, bottom: end, conductive: !last.conductive });
    }
    return { x, y, intervals };
  });
}

/** A hole from the depths between its layers, which alternate in class. */
export function alternating(x, y, depths, conductiveOnTop, ground) {
  const intervals = depths
    .slice(1)
    .map((bottom, i) => ({ top: depths[i], bottom, conductive: (i % 2 === 0) === conductiveOnTop }));
  return { x, y, ground, intervals };
}

/** Sand, an aquitard from elevation 90 to 80 that is missing east of x = 700, and sand again, under uneven ground. */
export function aquitardSite(count = 36, seed = 1) {
  const { uniform } = generator(seed);
  return Array.from({ length: count }, () => {
    const [x, y, ground] = [1000 * uniform(), 1000 * uniform(), 96 + 10 * uniform()];
    const levels = x > 700 ? [ground, 70] : [ground, 89.5 + uniform(), 79.5 + uniform(), 70];
    return alternating(
      x,
      y,
      levels.map((level) => ground - level),
      true,
      ground,
    );
  });
}

/** Logs of classes a, b, c and so on, from a chain with these mean thicknesses and embedded chances, in steps of 1/16. */
export function chainLogs(count, { thicknesses, embedded, depth, size = 1000, seed = 1 }) {
  const { uniform } = generator(seed);
  const nextAfter = (from, left = uniform()) => embedded[from].findIndex((chance) => (left -= chance) < 0);
  return Array.from({ length: count }, (_, hole) => {
    const intervals = [];
    for (let top = 0, code = hole % thicknesses.length; top < depth; code = nextAfter(code)) {
      let bottom = top + 1 / 16;
      while (bottom < depth && 16 * thicknesses[code] * uniform() > 1) bottom += 1 / 16;
      intervals.push({ top, bottom: (top = bottom), facies: 'abcdefgh'[code] });
    }
    return { x: size * uniform(), y: size * uniform(), intervals };
  });
}
