// Choosing a variogram: the likeliest of a few families, and then whatever refinement the data pay for.
import { parameterCost } from '../../bindings/variogram.js';
import { ANISOTROPY_KEYS, metricOf } from '../core/anisotropy.js';
import type { Sites } from '../core/samples.js';
import { fitTemplate, type FitProblem, type Fitted } from './fit-template.js';
import type { Parameter, Term } from './types.js';
import { mainAnisotropy } from './variogram.js';

const OPEN = { sill: 'fit', range: 'fit' } as const;
export const NUGGET: Term = { type: 'nugget', parameters: { sill: 'fit' } };

/** From rough to smooth. */
export const CANDIDATES: readonly Term[] = [
  { type: 'exponential', parameters: OPEN },
  { type: 'spherical', parameters: OPEN },
  { type: 'matern', parameters: { ...OPEN, nu: 1.5 } },
  { type: 'matern', parameters: { ...OPEN, nu: 2.5 } },
  { type: 'gaussian', parameters: OPEN },
];

/** Fewer samples than this cannot show a direction or a second structure. */
const REFINE_FROM = 30;
/** In km. Over a wider area, north is not one direction. */
const WIDEST_ANISOTROPIC = 3000;

export interface Scored extends Fitted {
  /** The Bayesian information criterion, less a constant. */
  readonly score: number;
}

export interface Choice {
  readonly best: Scored;
  readonly candidates: Scored[];
  /** How much lower the best misfit is than a pure nugget's, and what its extra parameters cost. */
  readonly gain: number;
  readonly price: number;
  readonly noise: Scored;
}

const opened = (term: Term, more: Record<string, Parameter>): Term => ({
  ...term,
  parameters: { ...term.parameters, ...more },
});

/** `step` is called after each fit, with the share of the work that is done. */
export function chooseVariogram(
  sites: Sites,
  sides: readonly number[],
  given: FitProblem,
  terms: number,
  step: (share: number) => void,
): Choice {
  const cost = parameterCost(terms);
  const candidates: Scored[] = [];
  let problem = given;
  let fits = 0;
  const attempt = (template: readonly Term[], starts?: readonly Term<number>[]): Scored => {
    const fitted = fitTemplate(template, problem, starts);
    const scored = { ...fitted, score: fitted.misfit + cost * fitted.freedom };
    candidates.push(scored);
    step(Math.min(++fits / 12, 0.95));
    return scored;
  };
  // A near tie goes to the earlier, so that round-off cannot decide it.
  const better = (first: Scored, second: Scored): Scored => (second.score < first.score - 1e-3 ? second : first);

  // Layered ground is the rule, so in 3-D every candidate has its own vertical range.
  let shape: Record<string, Parameter> = {};
  let start: readonly Term<number>[] | undefined;
  if (sites.frame.dimensions === 3 && sides[2] > 0 && sides[0] + sides[1] > 0 && terms >= REFINE_FROM) {
    shape = { verticalRatio: 'fit' };
    start = fitTemplate([NUGGET, opened(CANDIDATES[0], shape)], problem).terms;
    // The approximate likelihood is only as good as its neighbours are near.
    if ('metric' in problem.criterion)
      problem = { ...problem, criterion: { ...problem.criterion, metric: metricOf(mainAnisotropy(start)) } };
    attempt([NUGGET, CANDIDATES[0]]);
  }

  const families = CANDIDATES.map((family) => {
    const template = [NUGGET, opened(family, shape)];
    return { template, fitted: attempt(template, start) };
  });
  const planar =
    sites.frame.dimensions > 1 &&
    sides[0] > 0 &&
    sides[1] > 0 &&
    !(sites.frame.center && problem.size > WIDEST_ANISOTROPIC);
  if (terms >= REFINE_FROM) {
    const [first, second] = families.sort((a, b) => Math.round(1000 * (a.fitted.score - b.fitted.score)));
    if (planar) {
      const turn = ({ template }: typeof first): Term[] => [
        NUGGET,
        opened(template[1], { azimuth: 'fit', ratio: 'fit' }),
      ];
      const turned = attempt(turn(first), first.fitted.terms);
      // Anisotropy can change which family fits best.
      if (turned.score < first.fitted.score)
        attempt(turn(second), [
          second.fitted.terms[0],
          { ...turned.terms[1], parameters: { ...turned.terms[1].parameters, ...second.fitted.terms[1].parameters } },
        ]);
    }
    const { type, parameters } = candidates.reduce(better).terms[1];
    const kept = Object.fromEntries(
      ANISOTROPY_KEYS.filter((key) => key in parameters).map((key) => [key, parameters[key]]),
    );
    const long = opened({ type, parameters }, OPEN);
    const nested = attempt([NUGGET, opened(CANDIDATES[0], kept), long]);
    candidates[candidates.length - 1] = {
      ...nested,
      freedom: nested.freedom + Object.keys(kept).length,
      score: nested.score + cost * Object.keys(kept).length,
    };
  }

  const best = candidates.reduce(better);
  const noise = attempt([NUGGET]);
  return { best, candidates, gain: noise.misfit - best.misfit, price: cost * (best.freedom - 1), noise };
}
