// The methods that the workbench offers for a site, and their options in the library.
import type { SettingSources } from '../../core/options.js';
import { AquifoldError } from '../../index.js';
import { chooseEstimator, ESTIMATORS, findEstimator } from '../../subjects/estimators.js';
import { optionsOf } from '../shared/settings.js';
import { sourcesOf } from '../shared/sources.js';
import type { Method, Site } from './study.js';

const LOG_MODELS: Readonly<Record<string, string>> = {
  kernel: 'Kernel',
  nmp: 'Markov (NMP)',
  'npp-1': 'Poisson (NPP-1)',
  'npp-2': 'Poisson (NPP-2)',
};

export const labelOf = (name: string): string => findEstimator(name)?.help.label ?? LOG_MODELS[name];

/** The first is the default. */
export function methodsFor({ logs, hasClasses, secondary }: Site): string[] {
  if (logs) return Object.keys(LOG_MODELS);
  const suited = ESTIMATORS.filter(
    ({ takes, needs }) => takes !== (hasClasses ? 'numbers' : 'classes') && (!needs || secondary),
  );
  return [...new Set([chooseEstimator({ classes: hasClasses, secondary }), ...suited])].map(({ name }) => name);
}

/** The second variable goes only to a method that cannot do without it. */
export const takesSecondary = (name: string): boolean => findEstimator(name)?.needs === 'secondary';

export function sourcesAt({ samples, secondary }: Site, withSecondary = false): SettingSources {
  return sourcesOf({
    samples,
    secondaries: secondary && withSecondary ? [secondary] : [],
    labels(name) {
      throw new AquifoldError('invalid-option', `The column ${name} cannot be used here. Use the command.`);
    },
    column(name) {
      throw new AquifoldError('invalid-option', `Expected a number, but found ${name}.`);
    },
  });
}

export function libraryOptions(
  { name, options, variogram }: Method,
  site: Site,
  sources = sourcesAt(site, takesSecondary(name)),
): object {
  return {
    ...optionsOf(
      findEstimator(name)!.options(),
      { ...options, variogram: variogram ? 'set' : options.variogram },
      sources,
    ),
    ...(variogram && { variogram }),
  };
}
