// --realizations at targets.
import { checkNumber } from '../../../core/checks.js';
import { rounded } from '../../../core/errors.js';
import { checkResultSize } from '../../../core/tiles.js';
import type { FaciesModel, StratigraphyModel } from '../../../index.js';
import { countTargets } from '../../../io/results.js';
import { realizationBand } from '../../shared/bands.js';
import { note, printWarnings } from '../messages.js';
import { withProgress } from '../progress.js';
import { openTargets, type Answers, type Job } from './job.js';

export async function realizationAnswers(
  model: StratigraphyModel | FaciesModel,
  job: Job,
  classes?: readonly string[],
): Promise<Answers> {
  const { seed, range } = job.flags;
  const count = checkNumber('--realizations', job.flags.realizations, { whole: true, min: 1, max: 100_000 });
  const shown = { realizations: { count, seed, range } };
  if (job.numbers.length === 0) {
    // Each picture simulates its own cells, but what is said of the range holds for them all.
    printWarnings(model.simulate({ x: [], y: [], z: [] }, { seed, range }).warnings);
    return { shown };
  }
  const { table, ...place } = await openTargets(job, model, 3);
  checkResultSize(countTargets(place.targets), count, 'Use fewer cells, or several runs with different seeds.');
  const simulation = model.simulate(place.targets, { seed, range });
  note(`Realizations: a horizontal range of ${rounded(simulation.range)}`);
  printWarnings(simulation.warnings, table);
  const bands = await withProgress('Simulating', (onProgress) =>
    Array.from({ length: count }, (_, index) => {
      onProgress?.(index, count);
      return realizationBand(index, simulation.realization(index), classes);
    }),
  );
  return { results: { ...place, bands }, facts: { range: simulation.range }, shown };
}
