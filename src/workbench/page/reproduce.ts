// The command and the program that give what the page shows.
import type { Variogram } from '../../index.js';
import type { Grids, Method, Options, Source } from '../study.js';
import type { Plan } from './map-view.js';
import type { Campaign } from './next-view.js';
import type { Section } from './pictures.js';
import type { Ensemble } from './realizations-view.js';

export interface View {
  readonly source: Source;
  readonly hasClasses: boolean;
  readonly tab: 'map' | 'compare' | 'realizations' | 'next';

  readonly method: Method;
  readonly methods: readonly Method[];
  /** Of the comparison. */
  readonly folds?: number;
  readonly grids: Grids;
  readonly cell?: number;
  readonly ensemble: Ensemble;
  readonly campaign: Campaign;
  /** If the results are 3-D. */
  readonly plan?: Plan;
  readonly section?: Section;
}

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function flagsOf(options: Options): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (value === undefined) return [];
    if (typeof value === 'boolean') return `--${value ? '' : 'no-'}${name}`;
    return `--${name}${/^-./.test(String(value)) ? '=' : ' '}${quoted(String(value))}`;
  });
}

/** Unlike formatVariogram, this also writes a variogram that the user has made invalid. */
function textOf(variogram: Variogram): string {
  const terms = variogram.map(
    ({ type, ...parameters }) => `${type}(${Object.entries(parameters).map((entry) => entry.join('='))})`,
  );
  return terms.join('+');
}

function ownOptions({ options, variogram }: Method): Options {
  return { ...options, variogram: typeof variogram === 'object' ? textOf(variogram) : variogram };
}

export function commandOf({
  source,
  tab,
  method,
  methods,
  folds,
  grids,
  cell,
  ensemble,
  campaign,
  plan,
  section,
}: View): string {
  const { file, collars, reading, columns, kind } = source;
  const start = (verb: string, options: Options, output?: string): string =>
    [
      `aquifold ${verb}`,
      quoted(file.name.replace(/^-/, './-')),
      ...flagsOf({ collars: collars?.name, ...reading, ...columns, ...options }),
      ...(output ? ['-o', output] : []),
    ].join(' ');
  const size = { cell: cell && (grids.whole.step.length === 3 ? grids.whole.step.join('x') : cell) };
  if (kind === 'logs') {
    if (tab === 'compare') return start('logs', { validate: true, compare: true });
    const cuts = {
      section: [...section!.from, ...section!.to].join(','),
      depths: plan!.byDepth ? plan!.level : undefined,
    };
    return start('logs', { model: method.name, ...method.options, ...cuts }, 'site.html');
  }
  if (tab === 'compare') {
    // One command would pass a flag such as --neighbors to every method.
    if (methods.every((each) => flagsOf(ownOptions(each)).length === 0)) return start('validate', {});
    return methods.map((each) => start('validate', { method: each.name, ...ownOptions(each), folds })).join('\n');
  }
  if (tab === 'realizations')
    return start('simulate', { ...ensemble.options, realizations: ensemble.index + 1, ...size }, 'realizations.csv');
  const estimating = { method: method.name, ...ownOptions(method), ...size };
  if (tab === 'map') return start('estimate', estimating, 'map.png');
  const { count, mask } = campaign;
  const suggesting = start('estimate', { ...estimating, suggest: count, mask: mask && '-' });
  return mask ? `echo '${JSON.stringify({ type: 'Polygon', coordinates: [mask] })}' |\n  ${suggesting}` : suggesting;
}

/** A value as JavaScript. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value!).filter(([, item]) => item !== undefined);
  return entries.length === 0 ? '{}' : `{ ${entries.map(([key, item]) => `${key}: ${literal(item)}`).join(', ')} }`;
}

/** The lines of a program, and what they import from the main entry. */
function stepsOf(view: View): [imports: string[], lines: string[]] {
  const { source, tab, method, methods, grids, ensemble, campaign, plan } = view;
  const grid = `const grid = ${literal(grids.whole)};`;
  if (source.kind === 'logs') {
    if (tab === 'compare')
      return [['validateStratigraphy'], ['console.log(validateStratigraphy(holes, { compare: true }).scores);']];
    const fit = `const model = stratigraphy(holes, ${literal({ model: method.name, ...method.options })});`;
    return [['stratigraphy'], [fit, grid, 'console.log(model.predict(grid));']];
  }
  if (tab === 'compare') {
    const entries = methods.map((each) => `  ${literal({ method: each.name, ...ownOptions(each) })},`);
    return [
      ['compareMethods'],
      ['const methods = [', ...entries, '];', 'console.log(compareMethods(samples, { methods }).ranking);'],
    ];
  }
  if (tab === 'realizations') {
    const options = literal({ ...ensemble.options, realizations: ensemble.index + 1 });
    return [['simulate'], [grid, `console.log(simulate(samples, grid, ${options}).realization(${ensemble.index}));`]];
  }
  const name = method.name.replace(/-(\w)/, (_, letter: string) => letter.toUpperCase());
  const fit = `const model = ${name}(samples, ${literal(ownOptions(method))});`;
  if (tab === 'map') return [[name], [fit, grid, 'console.log(model.predict(grid));']];
  const { first, step, count: cells } = grids.plan;
  const plane = !plan ? grids.plan : { first: [...first, plan.level], step: [...step, 1], count: [...cells, 1] };
  return [
    [name, 'suggestSamples'],
    [
      fit,
      `const grid = ${literal({ ...plane, mask: campaign.mask })};`,
      `console.log(suggestSamples(model, grid, { count: ${campaign.count} }));`,
    ],
  ];
}

export function codeOf(view: View): string {
  const { file, collars, reading, columns, kind } = view.source;
  const options = { ...reading, missing: reading.missing && String(reading.missing).split(',') };
  const bytes = ({ name }: { name: string }): string => `readFileSync(${literal(name)})`;
  const logOptions = literal({ ...options, ...columns });
  const table = `const table = await readTable(${bytes(file)}, ${literal(options)});`;
  const [readers, reads] =
    kind === 'logs'
      ? [
          'readLogs',
          [
            `const { holes } = await readLogs(${bytes(file)}, ${collars ? `{ collars: ${bytes(collars)}, ...${logOptions} }` : logOptions});`,
          ],
        ]
      : view.hasClasses
        ? [
            'readTable, toPoints',
            [
              table,
              `const samples = { ...toPoints(table, ${literal(columns)}), values: table.text(${literal(columns.value)}) };`,
            ],
          ]
        : ['readTable, toSamples', [table, `const samples = toSamples(table, ${literal(columns)});`]];
  const [imports, lines] = stepsOf(view);
  const head = [
    'import { readFileSync } from "node:fs";',
    `import { ${imports.join(', ')} } from "aquifold";`,
    `import { ${readers} } from "aquifold/io";`,
  ];
  return [...head, '', ...reads, ...lines, ''].join('\n');
}
