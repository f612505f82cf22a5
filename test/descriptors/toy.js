// An estimator in one descriptor: the mean of the samples, plus a shift.
import { forPeople } from '../../src/core/for-people.ts';
import { createEstimator } from '../../src/core/estimator.ts';
import { readOptions } from '../../src/core/options.ts';
import { prepareSamples } from '../../src/core/samples.ts';
import { savedSites } from '../../src/core/saved-state.ts';
import { readTargets } from '../../src/core/targets.ts';

const options = () => ({
  shiftBy: {
    type: 'number',
    max: 100,
    default: 0,
    help: forPeople({ label: 'Shift', common: true, text: 'add this to the mean' }),
  },
});

function modelOf(state, warnings) {
  const { values, frame } = state.sites;
  const level = values.reduce((sum, value) => sum + value) / values.length + state.shiftBy;
  return createEstimator('toy', state, warnings, {
    level,
    predict: (targets) => ({ estimate: new Float64Array(readTargets(targets, frame).count).fill(level), warnings: [] }),
  });
}

export const toyEstimator = {
  name: 'toy',
  options,
  takes: 'numbers',
  gives: [],
  fit(samples, given) {
    const { shiftBy } = readOptions('toy', options(), given);
    const { sites, warnings } = prepareSamples(samples);
    return modelOf({ sites, shiftBy }, warnings);
  },
  load: ({ sites, shiftBy }, warnings) => modelOf({ sites: savedSites(sites), shiftBy }, warnings),
  help: forPeople({ label: 'Toy mean', functionName: 'toy', describe: ({ level }) => [`Level: ${level}`] }),
};
