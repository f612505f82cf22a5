// Classes as bands of smooth Gaussian fields (Armstrong and others 2011), in a hierarchy (Madani and Emery 2015).
import { gaussianSemivariances, thresholdsAt, type Intervals } from '../../../bindings/gibbs.js';
import { addFields } from '../../../bindings/simulation.js';
import type { Cartesian } from '../../../bindings/space.js';
import { semivariances } from '../../../bindings/variogram.js';
import { barrierOptions } from '../../core/barriers.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { AXES } from '../../core/frame.js';
import type { OptionTable } from '../../core/options.js';
import { pickPoints } from '../../core/samples.js';
import { noEffect } from '../../core/warnings.js';
import {
  describeIndicators,
  indicatorOptions,
  indicatorVariograms,
  prepareIndicators,
  type IndicatorOptions,
} from '../indicator/indicators.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import { fitByLeastSquares } from '../variogram/fit-least-squares.js';
import { practicalRange } from '../variogram/reach.js';
import type { SampleVariogram } from '../variogram/sample-variogram.js';
import { rescaled, totalSill } from '../variogram/sills.js';
import type { Term, Variogram } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import { sweptField } from './conditioning.js';
import { freeContacts, readRule, ruleText, type ContactRule } from './contact-rule.js';
import { placeTargets, type SimulationMethod } from './method.js';
import { honor, mergePlaces } from './places.js';
import { PROPORTIONS, proportionsOf, type ProportionCurves, type Proportions } from './proportions.js';
import { sequentialOptions, type SequentialOptions } from './sequential.js';

export interface PlurigaussianOptions
  extends Pick<IndicatorOptions, 'variogram' | 'variograms' | 'fit' | 'weights' | 'barriers'>, SequentialOptions {
  /** Which classes may touch: only neighbors in a list, such as `'channel,(clay,silt,sand)'`. Default: all. */
  contacts?: string | ContactRule;
  /** The classes' shares: the samples' own, overall or by level, or curves. Default: vertical in 3-D, else constant. */
  proportionCurves?: Proportions;
}

export interface PlurigaussianFacts {
  /** Of each class's indicator. Given back as an option, they repeat the simulation without the fit. */
  variograms: Variogram[];
  contacts: string | ContactRule;
  proportionCurves: ProportionCurves;
  neighbors: number;
}

function plurigaussianOptions(): OptionTable<PlurigaussianOptions> {
  const { variogram, variograms, fit, weights } = indicatorOptions();
  return {
    variogram,
    variograms,
    fit,
    weights,
    contacts: {
      type: 'text',
      help: forPeople({
        label: 'Contacts',
        value: '<rule>',
        text: 'classes in the order in which they touch, with brackets round a group, such as "channel,(clay,silt,sand)"',
        automatic: 'all may touch',
      }),
    },
    proportionCurves: {
      type: 'other',
      help: forPeople({
        label: 'Proportion curves',
        text: "the classes' shares: `constant`, `vertical`, or curves as `{ levels, shares }`",
        automatic: 'vertical in 3-D',
        settings: {
          proportionCurves: {
            type: 'choice',
            choices: PROPORTIONS,
            label: 'Proportion curves',
            value: '<how>',
            text: "the classes' shares: constant, or vertical to vary with depth",
            automatic: 'vertical in 3-D',
          },
        },
        resolve: ({ proportionCurves }) => proportionCurves,
      }),
    },
    ...barrierOptions(),
    ...sequentialOptions(),
  };
}

/**
 * The Gaussian field that gives a class this variogram. Each structure becomes a Matérn one with its anisotropy, whose
 * range and smoothness are fitted to the semivariances that `convert` asks of the field.
 */
function fieldBehind(
  indicator: readonly Term<number>[],
  convert: (semivariances: Float64Array) => Float64Array,
): readonly Term<number>[] {
  const nuggetOf = (sill: number): Term<number> => ({ type: 'nugget', parameters: { sill } });
  const structures = indicator.filter(practicalRange);
  if (structures.length === 0) return [nuggetOf(1)];
  const ranges = structures.map(practicalRange);
  // The first lag is so short that only the nugget shows.
  const lengths = [1e-12 * Math.min(...ranges)];
  for (let lag = Math.min(...ranges) / 50; lag < Math.max(...ranges); lag *= 1.4) lengths.push(lag);
  const round = rescaled(indicator, 1 / totalSill(indicator)).map(({ type, parameters }) => ({
    type: type === 'holeEffect' ? ('exponential' as const) : type,
    parameters: { ...parameters, ratio: 1, verticalRatio: 1 },
  }));
  const zeros = lengths.map(() => 0);
  const [least, ...gamma] = convert(semivariances(fieldsOf(round), { lengths, azimuths: zeros, dips: zeros }));
  // A trace of nugget keeps close samples of different classes from bending the field wildly.
  const nugget = nuggetOf(Math.max(least, 1e-6));
  const smooth = rescaled(structures, (1 - nugget.parameters.sill) / totalSill(structures)).map(
    ({ parameters: { sill } }, index): Term => ({
      type: 'matern',
      parameters: { sill, range: { min: ranges[index] / 10, max: 100 * ranges[index] }, nu: { min: 0.2, max: 4 } },
    }),
  );
  const lag = lengths.slice(1);
  // These weights make the misfit a relative one.
  const pairs = lag.map((length, index) => (length * length) / (gamma[index] * gamma[index] + 1e-12));
  const { terms } = fitByLeastSquares([{ lag, gamma, pairs } as unknown as SampleVariogram], [nugget, ...smooth], 0);
  return terms.map(({ type, parameters }, index) => ({
    type,
    parameters: { ...parameters, ...(index > 0 && mainAnisotropy([structures[index - 1]])) },
  }));
}

/** Truncated Gaussian and pluri-Gaussian simulation of classes. */
export const plurigaussianSimulation: SimulationMethod<'plurigaussian', PlurigaussianOptions, PlurigaussianFacts> = {
  name: 'plurigaussian',
  options: plurigaussianOptions,
  takes: 'classes',
  help: forPeople({
    label: 'Pluri-Gaussian',
    describe: (facts) => [
      ...describeIndicators(facts),
      `Contacts: ${typeof facts.contacts === 'string' ? facts.contacts : ruleText(facts.contacts)}; proportions ${facts.proportionCurves.levels.length > 1 ? 'vary with depth' : 'are constant'}`,
    ],
  }),
  prepare(samples, given, options, seed) {
    const { indicators, warnings } = prepareIndicators(samples, options);
    const { sites, classes, edges } = indicators;
    if (edges) {
      const message =
        'Method plurigaussian needs classes, but the values are numbers. Use gaussian, or give them as text.';
      throw new AquifoldError('invalid-data', message);
    }
    // Refuse what cannot work before the slow fit.
    if (options.contacts !== undefined) readRule(options.contacts, classes);
    const targets = placeTargets(given, sites.frame);
    const { terms, means } = indicatorVariograms(indicators, options, warnings);
    if (terms.flat().some(({ type }) => type === 'holeEffect'))
      warnings.push(noEffect("A hole effect's period", 'only method indicator follows its waves'));
    const commonest = (a: number, b: number): number => means[b] - means[a];
    const contacts = options.contacts ?? freeContacts([...classes.keys()].sort(commonest).map((code) => classes[code]));
    const proportions = proportionsOf(indicators, means, options.proportionCurves);
    const levels = Float64Array.from(proportions.levels);
    const curveOf = (codes: number[]): Float64Array =>
      codes.reduce<Float64Array>(
        (sum, code) => addFields(sum, 1, Float64Array.from(proportions.shares[classes[code]])),
        new Float64Array(levels.length),
      );
    const shareOf = (codes: number[]): number => codes.reduce((sum, code) => sum + means[code], 0);
    const heightsOf = (points: Cartesian): Float64Array => points[AXES[sites.frame.dimensions - 1]];

    const fields = readRule(contacts, classes).map((bands, part) => {
      const group = bands.flat();
      const bandOf = classes.map((_, code) => bands.findIndex((band) => band.includes(code)));
      const cutAt = (heights: Float64Array, band: number): Float64Array =>
        thresholdsAt(heights, levels, curveOf(bands.slice(0, band).flat()), curveOf(group));
      // Samples of other classes say nothing of this field.
      const rows = rowsWhere(sites.values.length, (row) => bandOf[sites.values[row]] >= 0);
      const points = pickPoints(sites.points, rows);
      const cuts = [...bands, 0].map((_, band) => cutAt(heightsOf(points), band));
      const [lower, upper] = [0, 1].map((side) =>
        Float64Array.from(rows, (row, i) => cuts[bandOf[sites.values[row]] + side][i]),
      );
      const values = lower.map(
        (low, i) => (Math.max(low, Math.min(upper[i], 0) - 1) + Math.min(upper[i], Math.max(low, 0) + 1)) / 2,
      );

      // A field follows the variogram of its commonest class, if possible of one that has a band to itself.
      const [lead] = [...group].sort((a, b) => bands[bandOf[a]].length - bands[bandOf[b]].length || commonest(a, b));
      const some = rowsWhere(rows.length, (i) => i % Math.ceil(rows.length / 100) === 0);
      const band: Intervals = { lower: pick(cuts[bandOf[lead]], some), upper: pick(cuts[bandOf[lead] + 1], some) };
      const own = shareOf(bands[bandOf[lead]]) / shareOf(group);
      const field = {
        observations: { sites: { ...sites, points, values }, transform: 'none', errors: null, mean: 0, degree: 0 },
        intervals: { lower, upper },
        terms: fieldBehind(own > 0 && own < 1 ? terms[lead] : [], (gamma) =>
          gaussianSemivariances(gamma, band, own, shareOf(group)),
        ),
        targets,
        places: mergePlaces(points, targets.points),
        warnings,
        part,
      } as const;
      const inner = bands.slice(1).map((_, below) => cutAt(heightsOf(targets.points), below + 1));
      return { ...sweptField(field, options, seed), bands, inner };
    });

    const places = mergePlaces(sites.points, targets.points);
    return {
      targets,
      warnings,
      classes,
      batch: fields[0]?.batch,
      facts: {
        variograms: terms.map(variogramOf),
        contacts,
        proportionCurves: proportions,
        neighbors: fields[0]?.neighbors ?? 0,
      },
      realize(first, count, report) {
        // Each target holds the first class of the band that it is in so far.
        const made = Array.from({ length: count }, () => targets.points.x.map(() => fields[0]?.bands[0][0] ?? 0));
        fields.forEach(({ realize, bands, inner }, part) =>
          realize(first, count, (share) => report((part + share) / fields.length)).forEach((field, index) => {
            const codes = made[index];
            for (let target = 0; target < codes.length; target++) {
              if (codes[target] !== bands[0][0]) continue;
              let band = 0;
              while (band < inner.length && field[target] > inner[band][target]) band++;
              codes[target] = bands[band][0];
            }
          }),
        );
        return made.map((codes) => honor(places, sites.values, codes));
      },
    };
  },
};
