// The colors of pictures and of web tiles.
import type { Command } from 'commander';
import { AquifoldError } from '../../index.js';
import type { ColorScale, ColorScheme } from '../../plot/types.js';
import { isPicture } from '../shared/formats.js';
import { parseList, parseNumbers } from './flags.js';

export interface ColorFlags {
  colors?: string[];
  stops?: number[];
}

/** These join the group of flags that was added last. */
export function addColorFlags(command: Command): Command {
  return command
    .option('--colors <colors>', 'a scheme such as magma, or CSS colors such as white,teal,navy', parseList)
    .option('--stops <values>', 'the values at the ends of the colors, or at each color: 0,10,50', parseNumbers);
}

export const colorOf = ({ colors, stops }: ColorFlags): ColorScale => ({
  ...(colors && (colors.length === 1 ? { scheme: colors[0] as ColorScheme } : { colors })),
  ...(stops && { domain: stops }),
});

/** For a run without tiles. It refuses, before the fit, colors that nothing would use or that could not be drawn. */
export async function checkColorFlags(flags: ColorFlags & { output?: string[] }): Promise<void> {
  const given = (['colors', 'stops'] as const).find((flag) => flags[flag] !== undefined);
  if (!given) return;
  if (!flags.output?.some(isPicture))
    throw new AquifoldError('invalid-option', `--${given} needs -o with tiles or a picture, such as map.png.`);
  (await import('../../plot/colors.js')).paletteOf(colorOf(flags), []);
}
