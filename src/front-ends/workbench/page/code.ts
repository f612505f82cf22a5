// The Node program that gives what the page shows.
import { PICTURE_ERROR } from '../../../core/tiles.js';
import type { SettingSources } from '../../../core/options.js';
import { AquifoldError } from '../../../index.js';
import { ESTIMATORS, findEstimator } from '../../../subjects/estimators.js';
import { numberIn } from '../../shared/sources.js';
import { sectionGrid, slabOf, slabThickness } from '../cuts.js';
import { libraryOptions, takesSecondary } from '../methods.js';
import { readOptions, type Method } from '../study.js';
import { styleOf } from './pictures.js';
import { ownOptions, type View, variogramText } from './reproduce.js';

/** What a program may call, by where it comes from. */
const MODULES = {
  'node:fs': 'readFileSync writeFileSync',
  aquifold: `${ESTIMATORS.map(({ help }) => help.functionName).join(' ')} compareMethods decluster simulate stratigraphy
    suggestSamples validateStratigraphy`,
  'aquifold/io': 'readLogs readTable toSamples',
  'aquifold/plot': 'estimateFigure logPlanPanel logSectionPanel renderSvg',
};

/** JavaScript that `literal` leaves as it is. */
class Code {
  constructor(readonly text: string) {}
}
const [samples, targets] = ['samples', 'targets'].map((name) => new Code(name));

/** A value as JavaScript. A `tall` object has a line for each key. */
function literal(value: unknown, tall = false): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => literal(item)).join(', ')}]`;
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value!)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) =>
      item instanceof Code && item.text === key
        ? key
        : `${/^[a-z]\w*$/i.test(key) ? key : literal(key)}: ${literal(item)}`,
    );
  if (tall) return `{\n${entries.map((entry) => `  ${entry},\n`).join('')}}`;
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

const bytesOf = ({ name }: { name: string }): string => `readFileSync(${literal(name)})`;
const saving = (name: string, figure: string): string => `writeFileSync("${name}.svg", renderSvg(${figure}));`;

/** A method's options, with code in place of the data that they refer to. */
function optionsOf(method: Method, { site, source }: View): object {
  const column = (name: string): string => `table.numbers(${literal(name)})`;
  const secondary = source.secondary && {
    [source.secondary]: new Code(`{ ...samples, values: ${column(source.secondary)} }`),
  };
  const sources = {
    number: numberIn,
    column: (name: string) => new Code(column(name)),
    labels: (name: string) => new Code(`table.text(${literal(name)})`),
    declusteringWeights: (cell: unknown) => new Code(`decluster(samples, ${literal({ cell })}).weights`),
    secondaryVariables: () => (takesSecondary(method.name) ? secondary : undefined),
    secondarySites: () => undefined,
  };
  const variogram = method.variogram && variogramText(method.variogram);
  try {
    return libraryOptions({ ...method, variogram }, site, sources as unknown as SettingSources);
  } catch (error) {
    // The method's card shows what is wrong with the settings.
    if (error instanceof AquifoldError) return ownOptions(method);
    throw error;
  }
}

function linesOfLogs({ source, tab, method, plan, section }: View): string[] {
  const { file, collars, reading, columns } = source;
  const second = collars && { collars: new Code(bytesOf(collars)), collarsName: collars.name };
  const options = literal({ name: file.name, ...second, ...readOptions(reading), ...columns }, true);
  const read = `const logs = await readLogs(${bytesOf(file)}, ${options});`;
  if (tab === 'compare') return [read, 'console.log(validateStratigraphy(logs.holes, { compare: true }).scores);'];
  return [
    read,
    `const site = { ...logs, model: stratigraphy(logs.holes, ${literal({ model: method.name, ...method.options })}) };`,
    `const slice = logPlanPanel(site, ${literal({ [plan!.byDepth ? 'depth' : 'elevation']: plan!.level })});`,
    `const section = logSectionPanel(site, ${literal({ from: section!.from, to: section!.to })});`,
    saving('map', '{ panels: [slice, section], columns: 1 }'),
  ];
}

function readingLines({ source, site }: View): string[] {
  const { file, reading, columns } = source;
  return [
    `const table = await readTable(${bytesOf(file)}, ${literal({ name: file.name, ...readOptions(reading) })});`,
    `const samples = toSamples(table, ${literal({ ...columns, text: site.hasClasses || undefined })});`,
  ];
}

function drawingLines({ site, look }: View, prediction: unknown, oneOfMany: boolean, more?: object): string[] {
  const picture = { samples, targets, prediction, ...styleOf(site, look, oneOfMany), ...more };
  return [`const figure = estimateFigure(${literal(picture, true)});`, saving('map', 'figure')];
}

function realizationLines(view: View): string[] {
  const { site, grids, plan, realization } = view;
  const { options, index } = realization;
  const values = `simulation.realization(${index})`;
  const inClasses = new Code(`Array.from(${values}, (code) => simulation.classes[code])`);
  const through = plan && [...site.bounds.slice(0, 2).map(([least, most]) => (least + most) / 2), plan.level];
  return [
    `const targets = ${literal(grids.whole)};`,
    `const simulation = simulate(samples, targets, ${literal({ ...options, realizations: index + 1 })});`,
    ...drawingLines(view, site.hasClasses ? { class: inClasses } : { estimate: new Code(values) }, true, { through }),
  ];
}

function sectionLines({ site, grids, section }: View): string[] {
  const grid = sectionGrid(grids, section!);
  const [columns, rows] = grid.count;
  return [
    '',
    '// The section, as a grid of distance from A and height.',
    `const [from, to] = ${literal([section!.from, section!.to])};`,
    `const plane = ${literal(grid)};`,
    `const cells = [...Array(${columns} * ${rows}).keys()];`,
    `const [x, y] = [0, 1].map((axis) => cells.map((cell) => from[axis] + (((cell % ${columns}) + 0.5) / ${columns}) * (to[axis] - from[axis])));`,
    `const z = cells.map((cell) => plane.first[1] + Math.floor(cell / ${columns}) * plane.step[1]);`,
    `const { panels } = estimateFigure({ targets: plane, prediction: model.predict({ x, y, z }, { maxError: ${PICTURE_ERROR} }), color: figure.panels[0].color, axes: ${literal(['Distance from A', site.axes[2]])} });`,
    saving('section', '{ panels: panels.map((panel) => ({ ...panel, exaggeration: "auto" })), columns: 1 }'),
  ];
}

function linesOfSamples(view: View): string[] {
  const { site, tab, method, methods, grids, campaign, plan } = view;
  if (tab === 'realizations') return realizationLines(view);
  if (tab === 'compare') {
    const entries = methods.map((each) => `  ${literal({ method: each.name, ...optionsOf(each, view) })},`);
    return ['const methods = [', ...entries, '];', 'console.log(compareMethods(samples, { methods }).ranking);'];
  }
  const fitter = findEstimator(method.name)!.help.functionName;
  const grid = plan ? slabOf(grids.plan, plan, slabThickness(site)) : grids.whole;
  const lines = [
    `const model = ${fitter}(samples, ${literal(optionsOf(method, view))});`,
    `const targets = ${literal({ ...grid, mask: tab === 'next' ? campaign.mask : undefined })};`,
  ];
  if (tab === 'next') return [...lines, `console.log(suggestSamples(model, targets, { count: ${campaign.count} }));`];
  return [
    ...lines,
    ...drawingLines(view, new Code(`model.predict(targets, { maxError: ${PICTURE_ERROR} })`), plan !== undefined),
    ...(plan ? sectionLines(view) : []),
  ];
}

export function codeOf(view: View): string {
  const body = (view.site.logs ? linesOfLogs(view) : [...readingLines(view), ...linesOfSamples(view)]).join('\n');
  const imports = Object.entries(MODULES).flatMap(([module, names]) => {
    const used = names.split(/\s+/).filter((name) => new RegExp(`\\b${name}\\(`).test(body));
    return used.length > 0 ? [`import { ${used.join(', ')} } from "${module}";`] : [];
  });
  return [...imports, '', body, ''].join('\n');
}
