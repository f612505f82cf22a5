import { drawWithinClasses, indicatorSweep } from '../../../bindings/indicator.js';
import { pick } from '../../core/columns.js';
import { forPeople } from '../../core/for-people.js';
import { placeTargets, type SimulationMethod } from './method.js';
import { honor, mergePlaces } from './places.js';
import { sequentialOptions, sequentialSimulator, type SequentialOptions } from './sequential.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import type { Variogram } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import {
  cutOf,
  describeIndicators,
  indicatorOptions,
  indicatorVariograms,
  prepareIndicators,
  type IndicatorOptions,
} from '../indicator/indicators.js';

/** Above the streams of the realizations' classes. */
const FIRST_VALUE_STREAM = 4294967296;

export interface IndicatorFacts {
  /** One for each class or threshold. Given back as an option, they repeat the simulation without the fit. */
  variograms: Variogram[];
  thresholds?: number[];
  neighbors: number;
}

/** Sequential indicator simulation: of classes, or of numbers by way of thresholds. */
export const indicatorSimulation: SimulationMethod<'indicator', IndicatorOptions & SequentialOptions, IndicatorFacts> =
  {
    name: 'indicator',
    options: () => ({ ...indicatorOptions(), ...sequentialOptions() }),
    takes: 'both',
    help: forPeople({ label: 'Indicator', describe: describeIndicators }),
    prepare(samples, given, options, seed) {
      const { indicators, warnings } = prepareIndicators(samples, options);
      const { sites, classes } = indicators;
      const targets = placeTargets(given, sites.frame);
      const { terms, means, main } = indicatorVariograms(indicators, options, warnings);
      const cut = cutOf(indicators);
      const fields = terms.map(fieldsOf);
      for (let index = 1; index < fields.length; index++)
        if (String(fields[index]) === String(fields[index - 1])) fields[index] = fields[index - 1];
      const places = mergePlaces(sites.points, targets.points);
      const { neighbors, batch, realize } = sequentialSimulator(
        {
          places: places.points,
          known: () => cut?.codes ?? sites.values,
          dimensions: sites.frame.dimensions,
          anisotropy: mainAnisotropy(terms[main]),
          sweep: indicatorSweep(fields, means, cut !== null),
          warnings,
        },
        options,
        seed,
      );
      const facts = {
        variograms: terms.map(variogramOf),
        ...(cut && { thresholds: cut.edges.slice(1, -1) }),
        neighbors,
      };
      return {
        targets,
        warnings,
        facts,
        batch,
        ...(!cut && { classes }),
        realize: (first, count, report) =>
          realize(first, count, report).map((codes, index) => {
            const field = cut ? drawWithinClasses(cut, codes, seed, FIRST_VALUE_STREAM + first + index) : codes;
            return honor(places, sites.values, pick(field, places.placeOfTarget));
          }),
      };
    },
  };
