import { checkKeys, checkNumber, checkNumbers, invalidOption } from '../../core/checks.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { runSteps, type Steps } from '../../core/steps.js';
import { training, type PedotransferModel } from './pedotransfer.js';
import { planTraining, type PedotransferOptions, type SoilSamples } from './training-plan.js';

export interface SweepOptions extends Omit<PedotransferOptions, 'hidden' | 'components'> {
  /** Default 1 to 6. */
  hidden?: readonly number[];
  /** Null stands for the inputs themselves. Default null, 1, 2 and 3, as far as there are inputs. */
  components?: readonly (number | null)[];
}

export interface Sweep {
  /** For each number of components in turn, one for each number of hidden nodes. */
  models: PedotransferModel[];
  /** The one with the least product of its two validation errors. */
  best: PedotransferModel;
}

/**
 * Compares sizes of network, as in Table 2 of Ye et al. (2007). All models see the same bootstrap draws, so their
 * differences are not luck of the draw.
 *
 * @example
 * const { best } = sweepPedotransfer(samples, { hidden: [2, 3, 4], networks: 50 });
 */
export function sweepPedotransfer(samples: SoilSamples, options: SweepOptions = {}): Sweep {
  return runSteps(sweep(samples, options), options);
}

function* sweep(samples: SoilSamples, options: SweepOptions): Steps<Sweep> {
  checkKeys('sweepPedotransfer', options, [...PROGRESS_KEYS, 'hidden', 'components', 'networks', 'seed']);
  const { networks, seed, hidden = [1, 2, 3, 4, 5, 6] } = options;
  const { names } = planTraining(samples, { networks, seed });
  const { components = [null, 1, 2, 3].slice(0, names.length + 1) } = options;
  if (!Array.isArray(components)) throw invalidOption('components', 'an array', components);
  const sizes = checkNumbers('hidden', hidden);
  checkNumber('The number of models', components.length * sizes.length, { min: 1, max: 200 });
  const plans = components.flatMap((count) =>
    sizes.map((size) => planTraining(samples, { networks, seed, hidden: size, components: count ?? undefined })),
  );
  const report = progressReporter(options, plans.length * plans[0].networks);
  const models: PedotransferModel[] = [];
  for (const [index, plan] of plans.entries()) {
    const onProgress = (done: number): void => report(index * plan.networks + done);
    models.push(yield* training(plan, { onProgress, signal: options.signal }));
  }
  const score = ({ validation }: PedotransferModel): number => validation.rmseLogKs * validation.rmseRetention;
  return { models, best: models.reduce((best, model) => (score(model) < score(best) ? model : best)) };
}
