// Choosing a variogram: the likeliest of a few families, and then whatever refinement the data pay for.
import { parameterCost } from '../../../bindings/variogram.js';
import { metricOf } from '../../core/anisotropy.js';
import type { Sites } from '../../core/samples.js';
import { fitTemplate, type FitProblem, type Fitted } from './fit-template.js';
import type { Parameter, Term } from './types.js';
import { mainAnisotropy } from './variogram.js';

const OPEN = { sill: 'fit', range: 'fit' } as const;
export const NUGGET: Term = { type: 'nugget', parameters: { sill: 'fit' } };

/**
 * From rough to smooth, each with the gain in −2 log likelihood that it must show over the exponential. Taking a
 * field for smoother than it is costs far more in error than the reverse, and close calls are mostly chance.
 */
export const FAMILY_CHOICES: readonly { term: Term; price: number }[] = [
  { term: { type: 'exponential', parameters: OPEN }, price: 0 },
  { term: { type: 'spherical', parameters: OPEN }, price: 4 },
  { term: { type: 'matern', parameters: { ...OPEN, nu: 1.5 } }, price: 4 },
  { term: { type: 'matern', parameters: { ...OPEN, nu: 2.5 } }, price: 8 },
  { term: { type: 'gaussian', parameters: OPEN }, price: 8 },
];
const EXPONENTIAL = FAMILY_CHOICES[0].term;

/** Fewer samples than this cannot show a direction or a second structure. */
const REFINE_FROM = 30;
/** With fewer, a second structure seldom pays for the time that it takes to try. */
const NEST_FROM = 150;
/** In km. Over a wider area, north is not one direction. */
const WIDEST_ANISOTROPIC = 3000;

/** The likelihood-ratio test of one parameter at 95%. */
export const SIGNIFICANT_GAIN = 3.84;

export interface Scored extends Fitted {
  /** The misfit, plus the price of its parameters and family. */
  readonly score: number;
}

export interface Choice {
  readonly best: Scored;
  readonly noise: Scored;
  readonly candidates: Scored[];
}

export interface Evidence {
  readonly sites: Sites;
  /** Of the samples' bounding box. */
  readonly sides: readonly number[];
  /** How many samples the likelihood scores. */
  readonly terms: number;
  /** Of the residuals. */
  readonly kurtosis: number;
}

function opened<Value>(term: Term<Value>, more: Record<string, Value>): Term<Value> {
  return { ...term, parameters: { ...term.parameters, ...more } };
}

/** A near tie goes to the earlier, so that round-off cannot decide it. */
const better = (first: Scored, second: Scored): Scored => (second.score < first.score - 1e-3 ? second : first);

/** A way to choose that is quicker and hedges more than the plain one. */
export interface Hedging {
  /** An exponential variogram that was fitted already. */
  readonly start?: readonly Term<number>[];
  /** Whether only the families that are rough at short distances may be chosen. */
  readonly roughOnly?: boolean;
  /** The ratio to keep of a fitted one, when the fit with it scores `loss` worse than the fit without. */
  shrinkRatio(ratio: number, loss: number): number;
}

/** `step` is called after each fit, with the share of the work that is done. */
export function chooseVariogram(
  { sites, sides, terms, kurtosis }: Evidence,
  given: FitProblem,
  step: (share: number) => void,
  hedging?: Hedging,
): Choice {
  // Heavy tails inflate differences of Gaussian likelihood by about this factor, so prices rise with it.
  const inflation = Math.max(1, (kurtosis - 1) / 2);
  const cost = parameterCost(terms);
  const candidates: Scored[] = [];
  let problem = given;
  const attempt = (structures: readonly Term[], price: number, starts?: readonly Term<number>[]): Scored => {
    const fitted = fitTemplate([NUGGET, ...structures], problem, starts);
    candidates.push({ ...fitted, score: fitted.misfit + inflation * (cost * fitted.freedom + price) });
    step(Math.min(candidates.length / 11, 0.95));
    return candidates.at(-1)!;
  };

  // Layered ground is the rule, so in 3-D each family gets its own vertical range.
  let shape: Record<string, Parameter> = {};
  let start = hedging?.start;
  if (sites.frame.dimensions === 3 && sides[2] > 0 && sides[0] + sides[1] > 0 && terms >= REFINE_FROM) {
    shape = { verticalRatio: 'fit' };
    start = fitTemplate([NUGGET, opened(EXPONENTIAL, shape)], problem).terms;
    // The approximate likelihood is only as good as its neighbors are near.
    if ('metric' in problem.criterion)
      problem = { ...problem, criterion: { ...problem.criterion, metric: metricOf(mainAnisotropy(start)) } };
    attempt([EXPONENTIAL], 0);
  }

  const families: { term: Term; price: number; fitted: Scored }[] = [];
  // A Gaussian structure rings beside any step in the field.
  for (const { term, price } of hedging ? FAMILY_CHOICES.slice(0, hedging.roughOnly ? 2 : -1) : FAMILY_CHOICES) {
    // If the first step toward smoothness did not help, further ones will not.
    if (families.length === 3 && families[2].fitted.misfit > families[0].fitted.misfit - 1e-3) break;
    // Other families have their best range elsewhere, and in the plane it is quick to find.
    const from = families.length === 0 || 'verticalRatio' in shape ? start : undefined;
    families.push({ term: opened(term, shape), price, fitted: attempt([opened(term, shape)], price, from) });
  }

  if (terms >= REFINE_FROM) {
    const [first, second] = families.sort((a, b) => Math.round(1000 * (a.fitted.score - b.fitted.score)));
    const wide = sites.frame.center !== null && problem.size > WIDEST_ANISOTROPIC;
    if (sides[0] > 0 && sides[1] > 0 && !wide) {
      const direction = { azimuth: 'fit', ratio: 'fit' } as const;
      const turned = attempt([opened(first.term, direction)], first.price, first.fitted.terms);
      if (hedging) {
        const { azimuth, ratio: fitted } = turned.terms[1].parameters;
        const ratio = hedging.shrinkRatio(fitted, turned.score - first.fitted.score);
        if (ratio < 1) {
          const hedged = attempt([opened<Parameter>(first.term, { azimuth, ratio })], first.price, turned.terms);
          candidates.splice(-2, 2, { ...hedged, score: Math.min(turned.score, first.fitted.score - 0.01) });
        }
      } else if (turned.score < first.fitted.score) {
        // Anisotropy can change which family fits best.
        const [nugget, structure] = second.fitted.terms;
        attempt([opened(second.term, direction)], second.price, [
          nugget,
          opened(turned.terms[1], structure.parameters),
        ]);
      }
    }
    // A second, shorter structure shares the anisotropy, and so its price.
    const leader = candidates.reduce(better);
    const price = (leader.score - leader.misfit) / inflation - 3 * cost;
    if (!hedging || terms >= NEST_FROM)
      attempt(
        [opened<Parameter>(EXPONENTIAL, { ...mainAnisotropy(leader.terms) }), opened<Parameter>(leader.terms[1], OPEN)],
        price,
      );
  }

  // The likelihood is nearly level along long ranges, and drifts to sills that send far estimates out of all bounds.
  const {
    terms: [, ...structures],
    score,
    misfit,
  } = candidates.reduce(better);
  if (structures.some(({ parameters }) => parameters.range > problem.size)) {
    const bounded = structures.map((term) =>
      opened<Parameter>(term, { sill: 'fit', range: { min: problem.leastRange, max: problem.size } }),
    );
    const fitted = fitTemplate([NUGGET, ...bounded], problem);
    candidates.push({ ...fitted, score: fitted.misfit + (score - misfit) - SIGNIFICANT_GAIN });
  }

  const best = candidates.reduce(better);
  return { best, noise: attempt([], 0), candidates };
}
