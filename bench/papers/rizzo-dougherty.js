// Rizzo and Dougherty 1994, sections 4.1 and 4.3, on synthetic 20 × 20 fields with the paper's covariance.
import { kriging, neuralKriging, simulate } from '../../dist/index.js';
import {
  asText,
  drawCells,
  fieldOf,
  gridOf,
  mapOf,
  marginOver,
  markdown,
  mean,
  median,
  proportionError,
  quantize,
  samplesAt,
  semivarianceAt,
  sharesOf,
  withError,
} from './tools.js';

const grid = gridOf(20, 20);
const variogram = 'exponential(sill=1,scale=4)';
const CUTS = { terciles: [-0.4307, 0.4307], '±σ': [-1, 1] };
const color = { categories: ['Low', 'Medium', 'High'], colors: ['#3b528b', '#d9e3d0', '#e69f00'] };
const classMap = (title, codes, samples) =>
  mapOf(
    title,
    grid,
    codes.map((code) => code - 1),
    color,
    samples,
  );
const classify = (model) => model.predict(grid).class.map(Number);
const accuracy = (codes, truth) => mean(truth.map((code, i) => Number(code === codes[i])));
/** One network on the sphere, with no units added and idle units left at chance. */
const PAPER = { geometry: 'sphere', honor: false, range: 0, proportions: 'uniform', epochs: 200 };

/** The map of one such network. Its idle units have random classes, which makes it a realization. */
function mapByOneNetwork(samples, options) {
  const network = simulate(samples, grid, { method: 'neural', ...options });
  return Array.from(network.realization(0), (code) => Number(network.classes[code]));
}

/** The first network, in a series of growing ones, that learns all the samples. */
function smallestNetwork(samples, options) {
  for (let units = 3; ; units = Math.ceil(1.1 * units)) {
    const settings = { ...PAPER, margin: marginOver(grid, samples), units, ...options };
    const { warnings, training } = neuralKriging(samples, { ...settings, networks: 1 });
    if (!warnings.some(({ code }) => code === 'not-converged' || code === 'not-honored'))
      return { units, epochs: training[0].errors.length, map: mapByOneNetwork(samples, settings) };
  }
}

export function sampling(fields) {
  const designs = { Uniform: undefined, Clustered: (x, y) => Math.abs(x - 9.5) < 4 && Math.abs(y - 9.5) < 4 };
  const starts = {
    random: { start: 'random' },
    'random, with a conscience': { start: 'random', conscience: 10 },
    density: { start: 'density' },
  };
  const [rows, panels] = [[], []];
  for (const [design, test] of Object.entries(designs)) {
    const sites = Array.from({ length: fields }, (_, index) => {
      const truth = Array.from(quantize(fieldOf(grid, variogram, index + 1), CUTS.terciles));
      return { truth, samples: asText(samplesAt(grid, drawCells(grid, 20, index + 1, test), truth)), seed: index + 1 };
    });
    const [shown] = sites;
    panels.push(classMap(`${design}: truth`, shown.truth, shown.samples));
    for (const [start, options] of Object.entries(starts)) {
      const runs = sites.map(({ samples, seed }) => smallestNetwork(samples, { ...options, seed }));
      const accuracies = runs.map(({ map }, i) => accuracy(map, sites[i].truth));
      const epochs = median(runs.map((run) => run.epochs));
      rows.push([design, start, median(runs.map(({ units }) => units)), epochs, withError(accuracies)]);
      if (!options.conscience)
        panels.push(classMap(`${start} start, ${runs[0].units} units`, runs[0].map, shown.samples));
    }
    const maps = sites.map(({ samples }) => classify(neuralKriging(samples)));
    rows.push([
      design,
      "Aquifold's default",
      '',
      '',
      withError(maps.map((codes, i) => accuracy(codes, sites[i].truth))),
    ]);
    panels.push(classMap("Aquifold's default", maps[0], shown.samples));
  }
  panels.forEach((panel, index) => (panel.color = { ...color, legend: index % 4 === 3 }));
  return {
    tables: [markdown(['Sampling', 'Start', 'Units needed (median)', 'Epochs (median)', 'Cells right'], rows)],
    figure: { columns: 4, width: 1100, panels },
  };
}

const METHODS = {
  'Kriging, true variogram': (samples, cuts) => quantize(kriging(samples, { variogram }).predict(grid).estimate, cuts),
  'Kriging, fitted': (samples, cuts) => quantize(kriging(samples).predict(grid).estimate, cuts),
  'Neural, as in the paper': (_, __, classes) =>
    mapByOneNetwork(classes, { ...PAPER, honor: true, start: 'density', units: 31, kohonenRate: 0.2 }),
  'Neural, default': (_, __, classes) => classify(neuralKriging(classes)),
};
const LAGS = [1, 2, 3, 4, 6, 8, 10];

export function bias(fields) {
  const [tables, panels] = [[], []];
  for (const [name, cuts] of Object.entries(CUTS)) {
    const maps = Object.fromEntries(['Truth', ...Object.keys(METHODS)].map((method) => [method, []]));
    for (let seed = 1; seed <= fields; seed++) {
      const field = fieldOf(grid, variogram, seed);
      const cells = drawCells(grid, 30, seed);
      const truth = Array.from(quantize(field, cuts));
      maps.Truth.push(truth);
      for (const [method, map] of Object.entries(METHODS))
        maps[method].push(Array.from(map(samplesAt(grid, cells, field), cuts, asText(samplesAt(grid, cells, truth)))));
    }
    const curves = Object.fromEntries(
      Object.entries(maps).map(([method, all]) => [
        method,
        LAGS.map((lag) => mean(all.map((codes) => semivarianceAt(grid, codes, lag)))),
      ]),
    );
    const rows = Object.entries(maps).map(([method, all]) => {
      const against = (score, digits) =>
        method === 'Truth'
          ? ''
          : withError(
              all.map((codes, i) => score(codes, maps.Truth[i])),
              digits,
            );
      return [
        method,
        sharesOf(all.flat(), 3)
          .map((share) => Math.round(100 * share))
          .join(' / '),
        against((codes, truth) => proportionError(codes, truth, 3)),
        against((codes, truth) => truth.reduce((sum, code, i) => sum + Math.abs(code - codes[i]), 0), 0),
        [0, 3, 6].map((k) => (curves[method][k] / curves.Truth[k]).toFixed(2)).join(' / '),
      ];
    });
    tables.push(
      markdown(
        [`Cut at ${name}`, 'Low / medium / high (%)', 'Proportion error', 'D', 'Variogram ÷ truth at lags 1 / 4 / 10'],
        rows,
      ),
    );
    const layers = Object.entries(curves).map(([label, y]) => ({
      type: 'line',
      label,
      x: LAGS,
      y,
      dashed: label === 'Truth',
    }));
    panels.push({
      title: `Classes cut at ${name}`,
      x: { title: 'Lag (cells)' },
      y: { title: 'Semivariance of the class number', domain: [0, 0.7] },
      layers,
    });
  }
  return { tables, figure: { columns: 2, width: 1000, panels } };
}
