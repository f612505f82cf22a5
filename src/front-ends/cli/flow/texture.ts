// Soils of a flow case that are given by their texture alone.
import { checkNumber, isObject } from '../../../core/checks.js';
import { warning } from '../../../core/warnings.js';
import { builtInPedotransfer, usdaTexture, type FlowCase, type PedotransferModel } from '../../../index.js';
import { FRACTIONS } from '../../../subjects/soil/texture.js';
import { printWarnings } from '../messages.js';

export function builtInFor(units: FlowCase['units']): PedotransferModel {
  const model = builtInPedotransfer({ units });
  if (!units?.length || !units.time) {
    const text = `The built-in soils are assumed to be wanted in ${units?.length ?? 'cm'} and ${units?.time ?? 'd'}. Say so, or otherwise, in units.`;
    printWarnings([warning('unit-assumed', text)]);
  }
  return model;
}

/** Replaces `texture`, a USDA class or percentages, by the parameters that the soil does not give itself. */
export function withTextures(flowCase: FlowCase): FlowCase {
  const expand = (zone: unknown): unknown => {
    if (!isObject(zone) || zone.texture === undefined) return zone;
    const { texture, ...own } = zone;
    const fractions = isObject(texture)
      ? Object.fromEntries(
          FRACTIONS.map((key) => [key, [checkNumber(`texture.${key}`, texture[key], { min: 0, max: 100 })]]),
        )
      : usdaTexture([texture as string]);
    const { soil, warnings } = builtInFor(flowCase.units).predict(fractions);
    printWarnings(warnings);
    return { ...Object.fromEntries(Object.entries(soil).map(([key, [value]]) => [key, value])), ...own };
  };
  const { soil } = flowCase;
  return { ...flowCase, soil: (Array.isArray(soil) ? soil.map(expand) : expand(soil)) as FlowCase['soil'] };
}
