// The logs' bedrock, apart from their sediment.
import type { Layers } from '../../../bindings/stratigraphy.js';
import { layersOf, piecesOf, type Classifier } from './drill-log.js';
import type { LogInterval } from './types.js';
import { bedrockStart, isKnown } from './one-log.js';

/** The class after not conductive, 0, and conductive, 1. */
export const BEDROCK = 2;

export const withBedrock: Classifier<LogInterval> = (intervals) => {
  const start = bedrockStart(intervals);
  return intervals.map((interval, index) =>
    !isKnown(interval) ? -1 : index < start ? Number(interval.conductive) : BEDROCK,
  );
};

/** Two units: 0 for the cover and 1 for the bedrock. What is unknown is cover if it lies on the bedrock. */
export const coverAndBedrock: Classifier<LogInterval> = (intervals) => {
  const start = bedrockStart(intervals);
  // An unknown interval may overlap others, since no model reads it.
  const liesOnRock = (index: number): boolean =>
    index + 1 === start &&
    intervals[index].bottom === intervals[start].top &&
    intervals.every(({ bottom }, above) => above >= index || bottom <= intervals[index].top);
  return intervals.map((interval, index) => (isKnown(interval) || liesOnRock(index) ? Number(index >= start) : -1));
};

/** Without their bedrock, unless that leaves fewer than two holes. It then counts as not conductive. */
export function sedimentOf(layers: Layers): Layers {
  if (!layers.classes.includes(BEDROCK)) return layers;
  const pieces = piecesOf(layers)
    .map((piece) => ({ ...piece, layers: piece.layers.filter(({ code }) => code !== BEDROCK) }))
    .filter((piece) => piece.layers.length > 0);
  return pieces[0]?.owner === pieces.at(-1)?.owner ? layers : layersOf(pieces);
}
