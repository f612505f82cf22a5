// The command that writes what the page downloads.
import type { Grid } from '../../../index.js';
import { isPicture } from '../../shared/formats.js';
import { flagOf } from '../../shared/settings.js';
import { labelOfTime } from '../../shared/times.js';
import { quoted } from '../../shared/words.js';
import { slabOf, slabThickness, verticesOf } from '../cuts.js';
import { fileOf, filesOf, rowChoiceOf } from '../files.js';
import type { Order } from '../jobs/downloads.js';
import { LOG_METHODS, takesSecondary } from '../methods.js';
import type { Fit, Method, Options, Role } from '../study.js';
import { USUAL_SCHEME } from './look.js';
import { outputName, ownOptions, type View } from './reproduce.js';

/** A list gives its flag once for each item. */
type Flags = Readonly<Record<string, Options[string] | readonly string[]>>;

function flagsOf(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([key, values]) =>
    [values].flat().flatMap((value) => {
      if (value === undefined || value === '') return [];
      if (typeof value === 'boolean') return flagOf(key, value);
      return `${flagOf(key)}${/^-./.test(String(value)) ? '=' : ' '}${quoted(String(value))}`;
    }),
  );
}

const namesOf = ({ source }: View, role: Role): string[] => filesOf(source, role).map(({ name }) => name);

function line(view: View, verb: string, flags: Flags, output?: string): string {
  const { source, site } = view;
  const { where = {}, date, exclude } = rowChoiceOf(source);
  const others = site.logs
    ? { collars: namesOf(view, 'locations'), survey: namesOf(view, 'survey'), classTable: namesOf(view, 'classes') }
    : {
        locations: namesOf(view, 'locations'),
        where: Object.entries(where).map((condition) => condition.join('=')),
        date,
        exclude: exclude?.join(','),
        covariate: namesOf(view, 'covariate'),
        barriers: namesOf(view, 'barriers'),
      };
  return [
    `aquifold ${verb}`,
    quoted(namesOf(view, 'samples')[0].replace(/^-/, './-')),
    ...flagsOf({ ...source.reading, ...source.columns, ...others, ...flags }),
    ...(output ? ['-o', quoted(output)] : []),
  ].join(' ');
}

function methodFlags(view: View, method: Method): Options {
  const [file] = [...namesOf(view, 'secondary'), ...namesOf(view, 'samples')];
  const secondary = takesSecondary(method.name) ? `${file}:${view.source.secondary}` : undefined;
  return { method: method.name, secondary, ...ownOptions(method) };
}

function targetFlags(view: View): Flags {
  const { site, cell, grids } = view;
  const { step, time } = grids.whole;
  return {
    cell: cell && (step.length === 3 ? step.join('x') : cell),
    mask: namesOf(view, 'mask'),
    ...(site.timeline && { date: labelOfTime(site.timeline.kind, time!) }),
  };
}

function gridFlags({ first, step, count }: Grid): Options {
  const edges = (cells: (axis: number) => number): number[] =>
    first.map((center, axis) => Number((center + (cells(axis) - 0.5) * step[axis]).toPrecision(14)));
  return {
    cell: undefined,
    extent: [...edges(() => 0), ...edges((axis) => count[axis])].join(','),
    grid: count.join('x'),
  };
}

/** A report is of the estimate, whichever view is open. */
const realizationIn = ({ tab, realization }: View, extension: string): View['realization'] | undefined =>
  tab === 'realizations' && extension !== 'html' ? realization : undefined;

/** Those of the page's colors and contours that a file of this name has. */
function lookIn({ site, look, limit, fitted, tab }: View, name: string): Pick<Order, 'scheme' | 'levels'> {
  if (site.logs || site.hasClasses || (fitted?.showsClasses && tab !== 'realizations')) return {};
  return {
    scheme: isPicture(name) && limit === undefined && look.scheme !== USUAL_SCHEME ? look.scheme : undefined,
    levels: isPicture(name) || name.endsWith('.geojson') ? look.levels : undefined,
  };
}

/** The command that writes the same file as the download with this extension. */
export function fileCommand(view: View, extension: string): string {
  const { site, method, limit, plan, section } = view;
  const name = outputName(view, extension);
  const realization = realizationIn(view, extension);
  const ensemble = realization && { ...realization.options, realizations: realization.index + 1 };
  if (site.logs) {
    const cuts = isPicture(name) && {
      section: verticesOf(section!).join(','),
      [plan!.byDepth ? 'depths' : 'elevations']: plan!.level,
    };
    const settings = { ...LOG_METHODS[method.name]!.fixed, ...method.options, ...ensemble };
    return line(view, 'logs', { ...settings, ...cuts, mask: namesOf(view, 'mask') }, name);
  }
  const { scheme, levels } = lookIn(view, name);
  const drawn = { ...targetFlags(view), colors: scheme, levels: levels?.join(',') };
  if (ensemble) return line(view, 'simulate', { ...ensemble, ...drawn }, name);
  // A report is of all times, and of the estimate itself.
  const own = extension === 'html' ? site.timeline && { date: undefined } : { exceedance: limit };
  return line(view, 'estimate', { ...methodFlags(view, method), ...drawn, ...own }, name);
}

export function orderOf(view: View, fitted: Fit, extension: string): Order {
  const { source, site, grids, plan, section } = view;
  const name = outputName(view, extension);
  return {
    ...{ site, fitted, plan, section, name, ...lookIn(view, name) },
    grid: grids.whole,
    keepsCells: view.cell !== undefined,
    limit: extension === 'html' ? undefined : view.limit,
    realization: realizationIn(view, extension),
    command: fileCommand(view, extension),
    fileName: fileOf(source, 'samples')!.name,
  };
}

function suggestingCommand(view: View): string {
  const { site, method, grids, campaign, plan } = view;
  const { count, mask } = campaign;
  // Left to itself, the command would lay its grid over the outline, or over the whole block.
  const cells = plan ? slabOf(grids.plan, plan, slabThickness(site)) : mask && grids.whole;
  const flags = { ...methodFlags(view, method), ...targetFlags(view), ...(cells && gridFlags(cells)), suggest: count };
  if (!mask) return line(view, 'estimate', flags);
  return `echo '${JSON.stringify({ type: 'Polygon', coordinates: [mask] })}' |\n  ${line(view, 'estimate', { ...flags, mask: '-' })}`;
}

export function commandOf(view: View): string {
  const { site, tab, methods, folds, format } = view;
  if (tab === 'next') return suggestingCommand(view);
  if (tab !== 'compare') return fileCommand(view, format);
  if (site.logs) return line(view, 'logs', { validate: true, compare: true });
  // One command would pass a flag such as --neighbors to every method.
  if (methods.every((each) => flagsOf(methodFlags(view, each)).length === 1)) return line(view, 'validate', {});
  return methods.map((each) => line(view, 'validate', { ...methodFlags(view, each), folds })).join('\n');
}
