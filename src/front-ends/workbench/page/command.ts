// The command that gives what the page shows.
import type { Grid } from '../../../index.js';
import { flagOf } from '../../shared/settings.js';
import { quoted } from '../../shared/words.js';
import { slabOf, slabThickness } from '../cuts.js';
import { takesSecondary } from '../methods.js';
import type { Method, Options } from '../study.js';
import { ownOptions, type View } from './reproduce.js';

function flagsOf(options: Options): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || value === '') return [];
    if (typeof value === 'boolean') return flagOf(key, value);
    return `${flagOf(key)}${/^-./.test(String(value)) ? '=' : ' '}${quoted(String(value))}`;
  });
}

function line({ source }: View, verb: string, options: Options, output?: string): string {
  const { file, collars, reading, columns } = source;
  return [
    `aquifold ${verb}`,
    quoted(file.name.replace(/^-/, './-')),
    ...flagsOf({ collars: collars?.name, ...reading, ...columns, ...options }),
    ...(output ? ['-o', output] : []),
  ].join(' ');
}

function methodFlags({ source }: View, method: Method): Options {
  const secondary = takesSecondary(method.name) ? `${source.file.name}:${source.secondary}` : undefined;
  return { method: method.name, secondary, ...ownOptions(method) };
}

const cellFlag = ({ cell, grids: { whole } }: View): Options => ({
  cell: cell && (whole.step.length === 3 ? whole.step.join('x') : cell),
});

function gridFlags({ first, step, count }: Grid): Options {
  const edges = (cells: (axis: number) => number): number[] =>
    first.map((center, axis) => Number((center + (cells(axis) - 0.5) * step[axis]).toPrecision(14)));
  return { extent: [...edges(() => 0), ...edges((axis) => count[axis])].join(','), grid: count.join('x') };
}

/** The report is on the whole grid, where a view of 3-D results is on a slice. */
export function reportCommand(view: View): string {
  const { site, method, plan, section } = view;
  if (!site.logs) return line(view, 'estimate', { ...methodFlags(view, method), ...cellFlag(view) }, 'report.html');
  const cuts = {
    section: [...section!.from, ...section!.to].join(','),
    [plan!.byDepth ? 'depths' : 'elevations']: plan!.level,
  };
  return line(view, 'logs', { model: method.name, ...method.options, ...cuts, compare: false }, 'report.html');
}

export function commandOf(view: View): string {
  const { site, tab, method, methods, folds, grids, realization, campaign, plan } = view;
  if (site.logs) return tab === 'compare' ? line(view, 'logs', { validate: true, compare: true }) : reportCommand(view);
  if (tab === 'compare') {
    // One command would pass a flag such as --neighbors to every method.
    if (methods.every((each) => flagsOf(methodFlags(view, each)).length === 1)) return line(view, 'validate', {});
    return methods.map((each) => line(view, 'validate', { ...methodFlags(view, each), folds })).join('\n');
  }
  if (tab === 'realizations') {
    const options = { ...realization.options, realizations: realization.index + 1, ...cellFlag(view) };
    return line(view, 'simulate', options, 'realizations.csv');
  }
  const { count, mask } = campaign;
  // Left to itself, the command would lay its grid over the mask, or over the whole block.
  const cells = plan
    ? gridFlags(slabOf(grids.plan, plan, slabThickness(site)))
    : tab === 'next' && mask
      ? gridFlags(grids.whole)
      : cellFlag(view);
  const estimating = { ...methodFlags(view, method), ...cells };
  if (tab === 'map') return line(view, 'estimate', estimating, 'map.png');
  const suggesting = line(view, 'estimate', { ...estimating, suggest: count, mask: mask && '-' });
  return mask ? `echo '${JSON.stringify({ type: 'Polygon', coordinates: [mask] })}' |\n  ${suggesting}` : suggesting;
}
