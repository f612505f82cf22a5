// What web tiles show, for `serve` and for -o.
import { Option, type Command } from 'commander';
import { AquifoldError } from '../../../index.js';
import { projection, WGS84 } from '../../../io/crs.js';
import { readMask } from '../../../io/index.js';
import { SHOWN, type ViewOptions } from '../../map/view.js';
import { addColorFlags, colorOf, type ColorFlags } from '../colors.js';
import type { FileFlags } from '../file-flags.js';
import { printWarnings } from '../messages.js';
import { forOtherFiles, openFile } from '../open.js';

export interface ViewFlags extends FileFlags, ColorFlags {
  show?: ViewOptions['show'];
  exceedance?: readonly number[];
  mask?: string;
}

export function addViewFlags(command: Command): Command {
  const show = new Option('--show <what>', 'what tiles show (default: the estimate, or else the class)');
  addColorFlags(command.optionsGroup('Colors of pictures and tiles:'));
  return command.optionsGroup('Web tiles:').addOption(show.choices(SHOWN));
}

export async function readView(flags: ViewFlags, crs: string | undefined): Promise<ViewOptions> {
  const { show, exceedance: [limit, ...more] = [] } = flags;
  if (more.length > 0 || (show === 'exceedance' && limit === undefined))
    throw new AquifoldError('invalid-option', 'Tiles of the exceedance need one limit in --exceedance.');
  const view = {
    show,
    exceedance: (show ?? 'exceedance') === 'exceedance' ? limit : undefined,
    color: colorOf(flags),
    crs,
  };
  if (flags.mask === undefined || flags.mask === 'hull') return { ...view, mask: flags.mask };
  const [bytes, options] = await openFile(flags.mask, forOtherFiles(flags));
  const mask = await readMask(bytes, {
    ...options,
    crs: crs ?? WGS84,
    onWarning: (warning) => printWarnings([warning]),
  });
  // A mask that names no system is in the model's own, so every mask goes through that.
  const project = await projection(crs ?? WGS84, WGS84);
  return { ...view, mask: mask.coordinates.map((rings) => rings.map((ring) => ring.map(project))) };
}
