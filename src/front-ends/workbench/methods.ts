// The methods that the workbench offers for a site, and their options in the library.
import type { AnyOptionTable, SettingSources } from '../../core/options.js';
import { AquifoldError, facies, horizons, stratigraphy } from '../../index.js';
import type { LogModel } from '../../plot/logs/site.js';
import { chooseEstimator, ESTIMATORS, findEstimator } from '../../subjects/estimators.js';
import { chooseSimulationMethod } from '../../subjects/simulation/methods.js';
import { faciesOptions } from '../../subjects/stratigraphy/facies.js';
import { horizonOptions } from '../../subjects/stratigraphy/horizons.js';
import { stratigraphyOptions } from '../../subjects/stratigraphy/options.js';
import { simulationOptions } from '../../subjects/stratigraphy/realizations.js';
import { optionsOf } from '../shared/settings.js';
import { numberIn, sourcesOf } from '../shared/sources.js';
import type { Method, NamedColumn, Options, Site } from './study.js';

interface LogMethod {
  readonly label: string;
  readonly maps: Site['logged'];
  readonly functionName: string;
  /** The settings that pick it among the models of its function. */
  readonly fixed?: Options;
  options(): object;
  fit(holes: never, options: object): LogModel;
}

function soilMethod(model: Parameters<typeof stratigraphyOptions>[0], label: string): LogMethod {
  const options = (): object => stratigraphyOptions(model);
  return { label, maps: 'soils', functionName: 'stratigraphy', fixed: { model }, options, fit: stratigraphy };
}

export const LOG_METHODS: Readonly<Record<string, LogMethod | undefined>> = {
  kernel: soilMethod('kernel', 'Kernel'),
  nmp: soilMethod('nmp', 'Markov (NMP)'),
  'npp-1': soilMethod('npp-1', 'Poisson (NPP-1)'),
  'npp-2': soilMethod('npp-2', 'Poisson (NPP-2)'),
  facies: { label: 'Facies', maps: 'facies', functionName: 'facies', options: faciesOptions, fit: facies },
  horizons: { label: 'Ordered units', maps: 'units', functionName: 'horizons', options: horizonOptions, fit: horizons },
};

export const labelOf = (name: string): string => findEstimator(name)?.help.label ?? LOG_METHODS[name]?.label ?? name;

export const tableOf = (name: string): AnyOptionTable =>
  (findEstimator(name) ?? LOG_METHODS[name]!).options() as AnyOptionTable;

/** Whether a method would use all that the study has. One that would pass over a part is not offered. */
export function usesAll(
  { samples, barriers }: Site,
  method: { takesTime?: boolean; takesCovariates?: boolean; options(): object },
): boolean {
  return Boolean(
    (!samples.time || method.takesTime) &&
    (!samples.covariates || method.takesCovariates) &&
    (!barriers || 'barriers' in method.options()),
  );
}

/** The first is the default. */
export function methodsFor(site: Site): string[] {
  const { logged, hasClasses, secondary } = site;
  if (logged) return Object.keys(LOG_METHODS).filter((name) => LOG_METHODS[name]!.maps === logged);
  const suited = ESTIMATORS.filter(
    ({ takes, needs }) => takes !== (hasClasses ? 'numbers' : 'classes') && (!needs || secondary),
  );
  return [...new Set([chooseEstimator({ classes: hasClasses, secondary }), ...suited])]
    .filter((method) => usesAll(site, method))
    .map(({ name }) => name);
}

/** The second variable goes only to a method that cannot do without it. */
export const takesSecondary = (name: string): boolean => findEstimator(name)?.needs === 'secondary';

function sourcesAt({ samples, secondary, barriers, columns }: Site, withSecondary = false): SettingSources {
  const read = <Part extends keyof NamedColumn>(
    name: string,
    part: Part,
  ): Exclude<NamedColumn[Part], { problem: string }> => {
    const cells = columns?.[name]?.[part] ?? { problem: `The column ${name} has not been read.` };
    if ('problem' in cells) throw new AquifoldError('invalid-option', cells.problem);
    return cells as never;
  };
  return sourcesOf({
    samples,
    barriers,
    secondaries: secondary && withSecondary ? [secondary] : [],
    labels: (name) => read(name, 'labels'),
    column: (name) => read(name, 'numbers'),
  });
}

export function libraryOptions(
  { name, options, variogram }: Method,
  site: Site,
  sources = sourcesAt(site, takesSecondary(name)),
): object {
  const settings = { ...LOG_METHODS[name]?.fixed, ...options, variogram: variogram ? 'set' : options.variogram };
  return { ...optionsOf(tableOf(name), settings, sources), ...(variogram && { variogram }) };
}

export const simulationTableOf = ({ logs, hasClasses }: Site, { method }: Options): AnyOptionTable =>
  logs ? simulationOptions() : chooseSimulationMethod(method as string | undefined, hasClasses).options();

/** The options of `simulate`, or of a drill-log model's own, but for the number of realizations. */
export function simulationOptionsOf(site: Site, settings: Options, sources = sourcesAt(site)): object {
  const { method, seed } = settings;
  return { ...optionsOf(simulationTableOf(site, settings), settings, sources), ...(method && { method }), seed };
}

/** The columns that settings name. They are found by seeing which ones the options ask for. */
export function columnsNamedBy(resolvers: readonly ((sources: SettingSources) => unknown)[]): string[] {
  const names = new Set<string>();
  const note = (name: string): never[] => (names.add(name), []);
  const none = (): undefined => undefined;
  const sources = {
    number: numberIn,
    column: note,
    labels: note,
    declusteringWeights: () => [],
    barriers: none,
    secondaryVariables: none,
    secondarySites: none,
  };
  for (const resolve of resolvers) {
    try {
      resolve(sources);
    } catch (error) {
      // The fit will say what is wrong with the settings.
      if (!(error instanceof AquifoldError)) throw error;
    }
  }
  return [...names].sort();
}
