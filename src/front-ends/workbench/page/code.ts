// The Node program that gives what the page shows.
import { PICTURE_ERROR } from '../../../core/tiles.js';
import type { SettingSources } from '../../../core/options.js';
import { AquifoldError } from '../../../index.js';
import { MAP_BACKGROUND } from '../../../plot/markup.js';
import { ESTIMATORS, findEstimator } from '../../../subjects/estimators.js';
import { numberIn } from '../../shared/sources.js';
import { lineOf, sectionGrid, slabOf, slabThickness } from '../cuts.js';
import { fileOf, filesOf, readingOf, rowChoiceOf, stemOf } from '../files.js';
import { libraryOptions, LOG_METHODS, simulationOptionsOf, takesSecondary } from '../methods.js';
import { systemOf, type Cells, type Method, type StudyFile } from '../study.js';
import { chanceStyleOf, styleOf } from './pictures.js';
import { ownOptions, type View, variogramText } from './reproduce.js';

/** What a program may call, by where it comes from. */
const MODULES = {
  'node:fs': 'readFileSync writeFileSync',
  aquifold: `${ESTIMATORS.map(({ help }) => help.functionName).join(' ')} compareMethods decluster facies horizons simulate
    stratigraphy suggestSamples validateStratigraphy`,
  'aquifold/io': 'rasterValuesAt readClassTable readLogs readMask readRaster readSampleFile readShapes readTable',
  'aquifold/plot': 'estimateFigure fieldPanels logFencePanel logPlanPanel logSectionPanel logSurfacePanel renderSvg',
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

function sidecarsOf({ source }: View, file: StudyFile): object | undefined {
  const names = Object.keys(readingOf(source, file).sidecars ?? {});
  return names.length > 0 ? Object.fromEntries(names.map((name) => [name, new Code(bytesOf({ name }))])) : undefined;
}

const reading = (view: View, reader: string, file: StudyFile, more?: object): string =>
  `await ${reader}(${bytesOf(file)}, ${literal({ ...readingOf(view.source, file), sidecars: sidecarsOf(view, file), ...more })})`;

/** Code in place of the data that settings refer to. */
function sourcesIn(view: View, withSecondary = false): SettingSources {
  const { source, site } = view;
  const column = (name: string): string => `table.numbers(${literal(name)})`;
  const secondary = source.secondary && {
    [source.secondary]: new Code(
      secondaryLines(view).length > 0
        ? '{ ...second, belowLimit: undefined, values: second.values.map((value, row) => (second.belowLimit?.[row] ? value / 2 : value)) }'
        : `{ x: samples.x, y: samples.y, z: samples.z, geographic: samples.geographic, values: ${column(source.secondary)} }`,
    ),
  };
  const sources = {
    number: numberIn,
    column: (name: string) => new Code(column(name)),
    labels: (name: string) => new Code(`table.text(${literal(name)})`),
    declusteringWeights: (cell: unknown) => new Code(`decluster(samples, ${literal({ cell })}).weights`),
    barriers: () => site.barriers && new Code('barriers'),
    secondaryVariables: () => (withSecondary ? secondary : undefined),
    secondarySites: () => undefined,
  };
  return sources as unknown as SettingSources;
}

/** Settings that make no options are written as they are. The page shows what is wrong with them. */
function orAsGiven(resolve: () => object, given: object): object {
  try {
    return resolve();
  } catch (error) {
    if (error instanceof AquifoldError) return given;
    throw error;
  }
}

function optionsOf(method: Method, view: View): object {
  const variogram = method.variogram && variogramText(method.variogram);
  const sources = sourcesIn(view, takesSecondary(method.name));
  return orAsGiven(() => libraryOptions({ ...method, variogram }, view.site, sources), ownOptions(method));
}

const ensembleOf = (view: View): object =>
  orAsGiven(() => simulationOptionsOf(view.site, view.realization.options, sourcesIn(view)), view.realization.options);

/** Defines `masked`, which blanks a plan of drill logs outside the mask. */
function maskingLines(view: View, file: StudyFile): string[] {
  return [
    `const mask = ${reading(view, 'readMask', file, { crs: view.site.crs })};`,
    'const edge = mask.coordinates.flat().flatMap((ring) => [...ring, [NaN, NaN]]);',
    `const cover = { type: "polygon", x: edge.map(([x]) => x), y: edge.map(([, y]) => y), outside: true, color: "${MAP_BACKGROUND}" };`,
    'const isDots = ({ type }) => type === "points";',
    'const masked = ({ layers, ...plan }) => ({ ...plan, layers: [...layers.filter((layer) => !isDots(layer)), cover, ...layers.filter(isDots)] });',
  ];
}

function linesOfLogs(view: View): string[] {
  const { source, tab, method, plan, section, surface, fence } = view;
  const [file, collars, survey, classes] = (['samples', 'locations', 'survey', 'classes'] as const).map((role) =>
    fileOf(source, role),
  );
  const others = {
    ...(collars && {
      collars: new Code(bytesOf(collars)),
      collarsName: collars.name,
      collarsSidecars: sidecarsOf(view, collars),
    }),
    ...(survey && { survey: new Code(bytesOf(survey)), surveyName: survey.name }),
    ...(classes && {
      classTable: new Code(
        `await readClassTable(${bytesOf(classes)}, ${literal({ encoding: source.reading.encoding })})`,
      ),
    }),
  };
  const read = `const logs = ${reading(view, 'readLogs', file!, { ...others, ...source.columns })};`;
  if (tab === 'compare') return [read, 'console.log(validateStratigraphy(logs.holes, { compare: true }).scores);'];
  const model = `${LOG_METHODS[method.name]!.functionName}(logs.holes, ${literal(optionsOf(method, view))})`;
  const realization = tab === 'realizations' ? { index: view.realization.index, ...ensembleOf(view) } : undefined;
  const line = lineOf(section!);
  const mask = tab === 'fence' ? undefined : fileOf(source, 'mask');
  const masked = (panel: string): string => (mask ? `masked(${panel})` : panel);
  const panels =
    tab === 'surfaces'
      ? ['elevation', 'thickness', 'deviation'].map((show) =>
          masked(`logSurfacePanel(site, ${literal({ surface, show })})`),
        )
      : tab === 'fence'
        ? [
            `logFencePanel(site, ${literal({ azimuth: fence!.azimuth, tilt: fence!.tilt, sections: fence!.followsSection ? [line] : undefined })})`,
          ]
        : [
            masked(`logPlanPanel(site, ${literal({ [plan!.byDepth ? 'depth' : 'elevation']: plan!.level })})`),
            `logSectionPanel(site, ${literal(line)})`,
          ];
  return [
    read,
    `const site = { ...logs, model: ${model}${realization ? `, realization: ${literal(realization)}` : ''} };`,
    ...(mask ? maskingLines(view, mask) : []),
    'const panels = [',
    ...panels.map((panel) => `  ${panel},`),
    '];',
    saving('map', '{ panels, columns: 1 }'),
  ];
}

function sampleOptions(view: View): object {
  const { source, site } = view;
  const locations = fileOf(source, 'locations');
  return {
    ...source.columns,
    ...rowChoiceOf(source),
    text: site.hasClasses || undefined,
    locations: locations && new Code(reading(view, 'readTable', locations)),
  };
}

/** Reads a secondary variable in the samples' system, unless it is a bare column of their table. */
function secondaryLines(view: View): string[] {
  const { source, site } = view;
  const file = fileOf(source, 'secondary');
  if (!site.secondary || (site.secondary.isBare && !file)) return [];
  const { where, axes } = site.secondary;
  const { x, y = false, z = false } = axes;
  const column = { value: source.secondary, x, y, z, crs: source.columns.crs ?? site.crs };
  const [table, options] = file
    ? [reading(view, 'readTable', file), column]
    : where
      ? ['file', { ...sampleOptions(view), where }]
      : ['table', { ...column, geographic: source.columns.geographic }];
  return [`const { samples: second } = await readSampleFile(${table}, ${literal(options)});`];
}

function readingLines(view: View): string[] {
  const { source, site } = view;
  const [file, mask] = (['samples', 'mask'] as const).map((role) => fileOf(source, role));
  const crs = systemOf(site);
  const walls = filesOf(source, 'barriers').map(
    (each) => `...(${reading(view, 'readShapes', each, { crs })}).features`,
  );
  const rasters = filesOf(source, 'covariate').map((each) => [
    stemOf(each.name),
    new Code(`await rasterValuesAt(${reading(view, 'readRaster', each)}, places, ${literal({ crs })})`),
  ]);
  return [
    `const file = ${reading(view, 'readTable', file!)};`,
    `const { samples, table } = await readSampleFile(file, ${literal(sampleOptions(view))});`,
    ...secondaryLines(view),
    ...(mask ? [`const mask = ${reading(view, 'readMask', mask, { crs })};`] : []),
    ...(walls.length > 0 ? [`const barriers = { type: "FeatureCollection", features: [${walls.join(', ')}] };`] : []),
    ...(rasters.length > 0
      ? [
          `const covariatesAt = async (places) => (${literal(Object.fromEntries(rasters), true)});`,
          'samples.covariates = await covariatesAt(samples);',
        ]
      : []),
  ];
}

function targetLines({ site }: View, { mask, covariates, ...grid }: Cells, outline?: unknown): string[] {
  return [
    `const targets = ${literal({ ...grid, mask: outline ?? (mask && new Code('mask')) })};`,
    ...(site.samples.covariates ? ['targets.covariates = await covariatesAt(targets);'] : []),
  ];
}

/** Names the prediction at some places, and gives the panels that draw it. */
function predicted(view: View, name: string, places: string, picture: object): [line: string, panels: string] {
  const { site, look, limit, fitted, plan, grids } = view;
  const { quantiles, statistic } = fitted?.picture ?? {};
  const options = { ...(limit === undefined ? { quantiles } : { exceedance: [limit] }), maxError: PICTURE_ERROR };
  const line = `const ${name} = model.predict(${places}, ${literal(options)});`;
  if (limit !== undefined) {
    const field = {
      ...chanceStyleOf(site, limit),
      values: new Code(`${name}.exceedance[0]`),
      ...picture,
      samples: undefined,
    };
    return [line, `fieldPanels(${literal(field, true)})`];
  }
  const prediction = fitted?.showsClasses
    ? `{ class: ${name}.class, sureness: ${name}.sureness }`
    : statistic === 'median'
      ? `{ ...${name}, estimate: ${name}.quantiles[${quantiles!.indexOf(0.5)}] }`
      : name;
  const style = styleOf(site, look, (plan ?? grids.whole.time) !== undefined);
  return [
    line,
    `estimateFigure(${literal({ prediction: new Code(prediction), quantiles, statistic, ...style, ...picture }, true)}).panels`,
  ];
}

function realizationLines(view: View): string[] {
  const { site, look, grids, plan, realization } = view;
  const values = `simulation.realization(${realization.index})`;
  const inClasses = new Code(`Array.from(${values}, (code) => simulation.classes[code])`);
  const through = plan && [...site.bounds.slice(0, 2).map(([least, most]) => (least + most) / 2), plan.level];
  const prediction = site.hasClasses ? { class: inClasses } : { estimate: new Code(values) };
  return [
    ...targetLines(view, grids.whole),
    `const simulation = simulate(samples, targets, ${literal({ ...ensembleOf(view), realizations: realization.index + 1 })});`,
    `const figure = estimateFigure(${literal({ samples, targets, prediction, ...styleOf(site, look, true), through }, true)});`,
    saving('map', 'figure'),
  ];
}

function sectionLines(view: View): string[] {
  const { site, grids, section } = view;
  const grid = sectionGrid(grids, section!);
  const [columns, rows] = grid.count;
  const picture = { targets: new Code('plane'), axes: ['Distance from A', site.axes[2]] };
  const places = [
    'x, y, z',
    site.mask && 'mask',
    site.samples.covariates && 'covariates: await covariatesAt({ x, y, z })',
  ];
  const [line, panels] = predicted(view, 'inPlane', `{ ${places.filter(Boolean).join(', ')} }`, picture);
  return [
    '',
    '// The section, as a grid of distance from A and height.',
    `const [from, to] = ${literal([section!.from, section!.to])};`,
    `const plane = ${literal(grid)};`,
    `const cells = [...Array(${columns} * ${rows}).keys()];`,
    `const [x, y] = [0, 1].map((axis) => cells.map((cell) => from[axis] + (((cell % ${columns}) + 0.5) / ${columns}) * (to[axis] - from[axis])));`,
    `const z = cells.map((cell) => plane.first[1] + Math.floor(cell / ${columns}) * plane.step[1]);`,
    line,
    `const sections = ${panels};`,
    saving(
      'section',
      '{ panels: sections.map((panel) => ({ ...panel, exaggeration: "auto" })), linked: true, lead: true }',
    ),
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
    ...targetLines(view, grid, tab === 'next' ? campaign.mask : undefined),
  ];
  if (tab === 'next') return [...lines, `console.log(suggestSamples(model, targets, { count: ${campaign.count} }));`];
  // The readings of all times would cover one another.
  const [line, panels] = predicted(view, 'prediction', 'targets', {
    targets,
    samples: site.timeline ? undefined : samples,
    barriers: site.barriers && new Code('barriers'),
  });
  return [
    ...lines,
    line,
    `const panels = ${panels};`,
    saving('map', '{ panels, linked: true, lead: true }'),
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
