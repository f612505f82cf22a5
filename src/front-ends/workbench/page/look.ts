// How results are drawn: their colors, their contours and the samples on top.
import { paletteOf, ticksOf } from '../../../plot/colors.js';
import type { ColorScheme } from '../../../plot/index.js';
import { numbersIn } from '../../shared/settings.js';
import type { Site } from '../study.js';

export const SCHEMES = ['viridis', 'cividis', 'magma', 'blues', 'blue-red', 'brown-teal'] as const;
export const [USUAL_SCHEME] = SCHEMES;
const USUAL_LEVELS = 8;

/** What the user has chosen. */
export interface LookChoice {
  readonly scheme: ColorScheme;
  readonly contours: boolean;
  readonly samples: boolean;
}

export interface Look extends LookChoice {
  /** Of the contours, if there are any. */
  readonly levels?: readonly number[];
}

/** Round values on the samples' scale of colors. They do not move with the model, the slice or the time. */
export function usualLevels({ color }: Site): number[] {
  const { domain } = color ?? {};
  if (!domain) return [];
  const levels = ticksOf(paletteOf(color!, [domain]), USUAL_LEVELS).map(({ value }) => value);
  return levels.filter((level) => level > domain[0] && level < domain.at(-1)!);
}

/** Undefined unless the text is a list of numbers. */
export function levelsIn(text: string): number[] | undefined {
  const levels = numbersIn(
    text
      .trim()
      .replace(/[\s,;]+/g, ',')
      .replace(/,$/, ''),
  );
  return levels.every(Number.isFinite) ? [...new Set(levels)].sort((a, b) => a - b) : undefined;
}
