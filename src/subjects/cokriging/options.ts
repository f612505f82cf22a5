import { forPeople } from '../../core/for-people.js';
import { neighborhoodOptions } from '../../core/neighborhood.js';
import type { OptionTable } from '../../core/options.js';
import type { Samples } from '../../core/samples.js';
import { variogramOptions } from '../variogram/fit-variogram.js';
import type { VariogramTemplate } from '../variogram/types.js';
import type { Coregionalization } from './coregionalization.js';
import type { CoregionalizationFitOptions } from './fit.js';
import { TYPES, type CokrigingType } from './setup.js';
import type { CokrigingNeighborhoodOptions } from './variables.js';

export interface CokrigingOptions extends CoregionalizationFitOptions, CokrigingNeighborhoodOptions {
  /** Samples of the other variables, by name. They need not share sites with the primary or each other. */
  secondary: Readonly<Record<string, Samples>>;
  /** Default ordinary. Collocated is simple cokriging with only the nearest sample of each secondary. */
  type?: CokrigingType;
  /** A whole model, with matrices as sills; or a variogram for the primary, whose structures all variables then share. */
  variogram?: VariogramTemplate | Coregionalization;
  /** The primary's, then each secondary's. Ordinary cokriging needs none. Default: those of the samples. */
  means?: readonly number[];
}

export function cokrigingOptions(): OptionTable<CokrigingOptions, 'type'> {
  return {
    secondary: {
      type: 'file',
      help: forPeople({
        label: 'Other variables',
        value: '<file:columns>',
        text: 'other variables that are known at more places, such as survey.csv:gamma,color or dem.tif',
        resolve: (_, sources) => sources.secondaryVariables(),
      }),
    },
    type: {
      type: 'choice',
      choices: TYPES,
      default: 'ordinary',
      help: forPeople({ label: 'Type', value: '<name>', common: true, text: 'what is assumed of the means' }),
    },
    ...variogramOptions(),
    means: {
      type: 'numbers',
      min: -1e100,
      max: 1e100,
      help: forPeople({
        label: 'Means',
        value: '<numbers>',
        text: "the value's mean, then each secondary's",
        automatic: "the samples'",
      }),
    },
    intrinsic: {
      type: 'boolean',
      help: forPeople({
        label: 'One shape for all variables',
        text: 'give all the variograms one shape',
        automatic: 'if a variable has under 10 samples',
      }),
    },
    neighborhoods: {
      type: 'other',
      help: forPeople({
        label: 'Neighborhoods',
        text: 'for each secondary by name, the neighborhood options in which it differs',
        settings: {
          secondaryNeighbors: {
            type: 'number',
            label: 'Neighbors of each secondary',
            value: '<count>',
            text: 'use so many of the nearest samples of each secondary',
            automatic: 'as --neighbors',
          },
        },
        resolve: ({ secondaryNeighbors: neighbors }, sources) =>
          neighbors === undefined
            ? neighbors
            : Object.fromEntries(Object.keys(sources.secondaryVariables() ?? {}).map((name) => [name, { neighbors }])),
      }),
    },
    ...neighborhoodOptions(),
  };
}
