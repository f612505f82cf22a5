import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { sliceGrid } from '../../../plot/index.js';
import { chooseSimulationMethod, SIMULATION_METHODS } from '../../../subjects/simulation/methods.js';
import { simulationTableOf, usesAll } from '../methods.js';
import type { Estimate, Method, Options, Plan, Site } from '../study.js';
import { fieldsIn } from './fields.js';
import { MoreOptions, OptionFields, Status, Warnings, type Choices } from './controls.js';
import { FigureView } from './figure-view.js';
import type { ViewProps } from './map-view.js';
import { figureOf, valuesAt } from './pictures.js';
import { variogramText } from './reproduce.js';
import { useJob } from './use-job.js';

/** Realizations come in runs of about this many cells, so that most steps are instant. */
const CELLS_IN_RUN = 400_000;

export interface Ensemble {
  readonly options: Options;
  /** From 0. */
  readonly index: number;
}

/** A Gaussian simulation takes a variogram that was set by hand, unless that is of residuals or of an automatic power. */
export function simulationOptions(
  own: Options,
  { variogram, options: { transform = 'none', drift } }: Method,
): Options {
  const isShared = variogram && !drift && transform !== 'auto' && !own.method && !own.variogram && !own.transform;
  return isShared ? { ...own, variogram: variogramText(variogram), transform } : own;
}

function methodChoices(site: Site): Choices {
  const { hasClasses } = site;
  const usual = chooseSimulationMethod(undefined, hasClasses);
  const others = SIMULATION_METHODS.filter(
    (method) => method !== usual && method.takes !== (hasClasses ? 'numbers' : 'classes') && usesAll(site, method),
  );
  return [['', usual.help.label], ...others.map(({ name, help }) => [name, help.label] as const)];
}

export function EnsembleControls(props: { site: Site; ensemble: Ensemble; onChange(ensemble: Ensemble): void }): VNode {
  const { site, ensemble, onChange } = props;
  const { options, index } = ensemble;
  const [common, rare] = fieldsIn(simulationTableOf(site, options), ['seed']);
  const specs = [
    ...(site.logs ? rare.splice(0) : [{ key: 'method', label: 'Simulation', choices: methodChoices(site) }]),
    { key: 'seed', label: 'Seed', type: 'number', hint: '1' } as const,
  ];
  const step = (by: number): void => onChange({ options, index: Math.max(0, index + by) });
  // Another simulation has other options.
  const change = (changed: Options): void =>
    onChange({
      options: changed.method === options.method ? changed : { method: changed.method, seed: changed.seed },
      index,
    });
  return (
    <>
      <div class="toolbar">
        <div class="buttons">
          <button type="button" aria-disabled={index === 0} onClick={() => step(-1)}>
            Previous
          </button>
          <button type="button" class="primary" onClick={() => step(1)}>
            Next
          </button>
        </div>
        <OptionFields specs={specs} options={options} onChange={change} />
      </div>
      <MoreOptions specs={[...common, ...rare]} options={options} onChange={change} />
      <p class="note">
        Realization {index + 1}. Each honors the {site.logs ? 'logs' : 'samples'}. What changes from one to the next is
        not known.
      </p>
    </>
  );
}

export function RealizationsView(
  props: ViewProps & { plan?: Plan; index: number; simulation: Options; method: Method },
): VNode {
  const { site, look, grids, plan, index, simulation, method } = props;
  const cells = grids?.whole.count.reduce((product, along) => product * along) ?? 1;
  const length = Math.max(1, Math.min(10, Math.floor(CELLS_IN_RUN / cells)));
  const start = index - (index % length);
  const job = useJob('realize', grids && [site, grids.whole, simulation, start, start + length]);

  const shown = useMemo(() => {
    if (!job.value) return undefined;
    const { fields, classes, grid } = job.value;
    const number = fields[index - job.value.start] ? index : job.value.start;
    const field = fields[number - job.value.start];
    const slice = plan && sliceGrid(grid, field, 'z', plan.level);
    const values = slice?.values ?? field;
    const prediction = classes ? { class: Array.from(values, (code) => classes[code]) } : { estimate: values };
    const estimate: Estimate = {
      grid: slice?.grid ?? grid,
      cut: plan && { ...plan, level: slice!.at },
      prediction,
      warnings: [],
    };
    const figure = figureOf(site, estimate, look, true);
    const panels = [{ ...figure.panels[0], title: `${site.name}, realization ${number + 1}` }];
    return { estimate, figure: { ...figure, panels } };
  }, [job.value, index, plan, look]);

  return (
    <>
      <p class="note">
        {simulation.variogram ? 'They use the variogram that you set.' : 'The simulation fits its own model.'}
        {!simulation.variogram &&
          method.variogram &&
          method.options.transform === 'auto' &&
          ' Your variogram is of an automatic power of the values, which it does not have. To use one here, first choose another Transform.'}
      </p>
      <div class="view">
        <Status job={job} doing="Simulating" />
        {shown && (
          <FigureView
            figure={shown.figure}
            stale={!job.current}
            readAt={(place) =>
              valuesAt(site, shown.estimate, place).map(([name, text]) => [name === 'Estimate' ? 'Value' : name, text])
            }
          />
        )}
        <Warnings warnings={job.value?.warnings ?? []} lines={site.lines} />
      </div>
    </>
  );
}
