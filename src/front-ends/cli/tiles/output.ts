// -o map.pmtiles and -o folder/: outputs that are drawn from the model itself, and not from results at targets.
import type { Command } from 'commander';
import { checkNumbers } from '../../../core/checks.js';
import type { Model } from '../../../core/model.js';
import { AquifoldError } from '../../../index.js';
import { axisNames } from '../../../io/results.js';
import { MAX_ZOOM } from '../../map/mercator.js';
import { checkColorFlags } from '../colors.js';
import type { OutputFlags } from '../file-flags.js';
import { checkNewFolder, checkWritable, isFolder } from '../files.js';
import { parseNumbers } from '../flags.js';
import type { TargetFile } from '../targets.js';
import { addViewFlags, readView, type ViewFlags } from './flags.js';

export interface TileFlags extends ViewFlags, OutputFlags {
  zoom?: number[];
}

const isTiles = (name: string): boolean => isFolder(name) || /\.pmtiles$/i.test(name);

export function addTileFlags(command: Command): Command {
  const text =
    'for -o map.pmtiles or -o folder/: the greatest zoom, or both ends (default: by the spacing of the samples)';
  return addViewFlags(command).option('--zoom <levels>', text, parseNumbers);
}

/**
 * Takes the outputs that are tiles out of `flags.output`, and refuses now what would fail after the fit. Returns the
 * function that writes them.
 */
export async function takeTileOutputs(
  flags: TileFlags,
  place: TargetFile,
): Promise<(model: Model, title?: string, date?: number) => Promise<void>> {
  const names = [...new Set(flags.output?.filter(isTiles))];
  const refusal = (message: string): Error => new AquifoldError('invalid-option', message);
  if (names.length === 0) {
    const unused = (['show', 'zoom'] as const).find((flag) => flags[flag] !== undefined);
    if (unused) throw refusal(`--${unused} needs -o with tiles: a .pmtiles file, or a folder such as tiles/.`);
    await checkColorFlags(flags);
    return async () => {};
  }
  flags.output = flags.output!.filter((name) => !isTiles(name));
  const zooms = checkNumbers('--zoom', flags.zoom ?? [], { whole: true, min: 0, max: MAX_ZOOM });
  if (zooms.length > 2 || zooms[0] > zooms[1])
    throw refusal('--zoom takes the greatest zoom, or the least and the greatest, such as 4,12.');
  if (axisNames(place.targets).length !== 2) throw refusal(`${names[0]} needs samples with x and y, and no z.`);
  if (!place.geographic && !place.crs)
    throw refusal(`${names[0]} needs to know where the samples are on the Earth. Name their system with --crs.`);
  for (const name of names) await (isFolder(name) ? checkNewFolder : checkWritable)(name);
  const view = await readView(flags, place.geographic ? undefined : place.crs);
  return async (model, title, date) =>
    (await import('./write.js')).writeTiles(model, { ...view, date }, names, zooms, title);
}
