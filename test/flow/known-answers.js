// Problems whose answers are known from elsewhere. Each takes `flow` and returns how far off it is.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const rms = (values) => Math.sqrt(sum(values.map((value) => value * value)) / values.length);
const column = (cells, height) => ({ cells: [1, 1, cells], size: [1, 1, height / cells] });
const tables = {};
const readCsv = (path) =>
  (tables[path] ??= Papa.parse(readFileSync(path, 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data);

/** Steady infiltration through two Gardner layers to a water table. The greatest error in head. */
export function layeredColumn(flow, cells, upperAlpha = 2) {
  const flux = 0.05;
  const soil = { model: 'gardner', thetaR: 0.06, thetaS: 0.4 };
  const lower = { ...soil, alpha: 2, ks: 1 };
  const upper = { ...soil, alpha: upperAlpha, ks: 0.1 };
  const above = ({ alpha, ks }, head, height) =>
    Math.log(flux / ks + (Math.exp(alpha * head) - flux / ks) * Math.exp(-alpha * height)) / alpha;
  const exact = (z) => (z < 1 ? above(lower, 0, z) : above(upper, above(lower, 0, 1), z - 1));
  const { outputs } = flow({
    grid: column(cells, 2),
    soil: [lower, { ...upper, z: [1, 2] }],
    initial: { waterTable: 0 },
    boundaries: { top: { flux }, bottom: { head: 0 } },
    times: [1e4],
  });
  return Math.max(...outputs[0].head.map((head, i) => Math.abs(head - exact(((i + 0.5) * 2) / cells))));
}

/** Tracy's (2006) transient infiltration into a unit square or cube. The root mean square error in saturation. */
export function tracy(flow, cells, dimensions, tolerance) {
  const [alpha, ks, span, dry, time] = [1.5, 1, 0.3, -1, 0.03];
  const floor = Math.exp(alpha * dry);
  const across = dimensions === 3 ? cells : 1;
  const shape = (i) =>
    Math.sin((Math.PI * ((i % cells) + 0.5)) / cells) *
    Math.sin((Math.PI * ((Math.floor(i / cells) % across) + 0.5)) / across);
  const beta = Math.sqrt((alpha * alpha) / 4 + (dimensions - 1) * Math.PI ** 2);
  const c = (alpha * span) / ks;
  const profile = range(cells).map((k) => {
    const z = (k + 0.5) / cells;
    const terms = range(40).map((m) => {
      const lambda = (m + 1) * Math.PI;
      const gamma = (beta * beta + lambda * lambda) / c;
      return ((m % 2 ? 2 : -2) / c) * (lambda / gamma) * Math.sin(lambda * z) * Math.exp(-gamma * time);
    });
    return Math.exp((alpha * (1 - z)) / 2) * (Math.sinh(beta * z) / Math.sinh(beta) + sum(terms));
  });
  const held = { head: dry };
  const { outputs } = flow({
    grid: { cells: [cells, across, cells], size: [1 / cells, 1 / across, 1 / cells] },
    soil: { model: 'gardner', thetaR: 0, thetaS: span, alpha, ks },
    initial: held,
    boundaries: {
      top: { head: range(cells * across).map((i) => Math.log(floor + (1 - floor) * shape(i)) / alpha) },
      bottom: held,
      west: held,
      east: held,
      ...(dimensions === 3 && { south: held, north: held }),
    },
    times: [time],
    steps: { tolerance },
  });
  return rms(
    outputs[0].theta.map(
      (theta, i) => theta / span - floor - (1 - floor) * shape(i) * profile[Math.floor(i / (cells * across))],
    ),
  );
}

/** The water gained, by the trapezoid rule, and where the gain last passes half its greatest, from the wet end. */
function describeProfile(distance, gain) {
  const half = Math.max(...gain) / 2;
  const i = gain.findLastIndex((value) => value >= half);
  const front =
    i + 1 === gain.length
      ? distance[i]
      : distance[i] + ((gain[i] - half) / (gain[i] - gain[i + 1])) * (distance[i + 1] - distance[i]);
  return {
    front,
    gained: sum(gain.slice(1).map((value, j) => ((value + gain[j]) / 2) * (distance[j + 1] - distance[j]))),
  };
}

/** Our storage, gain and front at each time after the first, which is 0. */
function ourProfiles(flow, flowCase, fromBelow) {
  const [first, ...rest] = flow(flowCase).outputs;
  const size = flowCase.grid.size[2];
  return rest.map(({ theta, balance }) => {
    const gain = Array.from(theta, (value, i) => value - first.theta[i]);
    const { front } = describeProfile(
      gain.map((_, i) => (i + 0.5) * size),
      fromBelow ? gain : gain.reverse(),
    );
    return { front, gained: balance.storageChange, storage: sum(theta) * size };
  });
}

/** Celia et al. (1990) after one day, in cm, against fixtures/celia.py. */
export function celia(flow, cells) {
  const { depth, theta } = JSON.parse(readFileSync(new URL('fixtures/celia.json', import.meta.url), 'utf8'));
  const known = describeProfile(
    depth,
    theta.map((value) => value - theta.at(-1)),
  );
  const [ours] = ourProfiles(flow, {
    grid: column(cells, 100),
    soil: { thetaR: 0.102, thetaS: 0.368, alpha: 0.0335, n: 2, ks: 0.00922 },
    initial: { head: -1000 },
    boundaries: { top: { head: -75 }, bottom: { head: -1000 } },
    times: [0, 86400],
  });
  return { gained: ours.gained / known.gained - 1, front: ours.front - known.front };
}

const soilOf = (thetaR, thetaS, alpha, n, ks) => ({ thetaR, thetaS, alpha, n, ks });
const storm = { top: { rain: { times: [0, 1, 2], values: [0, 100, 0] } }, bottom: 'free-drainage' };

export const HYDRUS_RUNS = {
  'rain on sand': {
    file: 'hydrus-hammel-sand/Nod_inf_processed.csv',
    height: 2000,
    times: [1.5, 2, 3, 5, 10],
    soil: soilOf(0.053, 0.375, 0.0035237, 3.1769, 6426.9),
    head: -1427.117,
    boundaries: storm,
  },
  'rain on loam': {
    file: 'hydrus-hammel-loam/Nod_inf_processed.csv',
    height: 2000,
    times: [2, 3, 5, 10],
    soil: soilOf(0.061, 0.399, 0.00111732, 1.47231, 120.504),
    head: -11805.213,
    boundaries: storm,
  },
  'ponded sand': {
    file: 'hydrus-columns/ponded-sand.out',
    height: 1,
    times: [600, 1800, 3000, 3600],
    soil: soilOf(0.045, 0.43, 14.5, 2.68, 8.25e-5),
    head: -1,
    boundaries: { top: { head: 0 }, bottom: 'free-drainage' },
  },
  'capillary rise': {
    file: 'hydrus-columns/capillary-rise.out',
    height: 1,
    times: [3600, 18000, 36000],
    soil: soilOf(0.065, 0.41, 7.5, 1.89, 1.23e-5),
    head: -1,
    boundaries: { top: { head: -1 }, bottom: { head: 0 } },
    fromBelow: true,
  },
};

/** Moisture at each node, from the top down. */
function hydrusProfile(path, time) {
  if (path.endsWith('.csv'))
    return readCsv(path)
      .filter((row) => row.timeStep === time)
      .map((row) => row.theta);
  const block = readFileSync(path, 'utf8')
    .split(/^ Time:/m)
    .find((text) => parseFloat(text) === time);
  return block
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((cells) => cells.length === 11 && cells[0] > 0)
    .map((cells) => cells[3]);
}

/** The worst differences from HYDRUS-1D: in storage as a share, and in the front as a number of its cells. */
export function hydrus(flow, folder, name, refinement) {
  const { file, height, times, soil, head, boundaries, fromBelow } = HYDRUS_RUNS[name];
  const start = hydrusProfile(`${folder}/${file}`, 0);
  const cells = start.length - 1;
  const distance = range(cells + 1).map((i) => (i * height) / cells);
  const ours = ourProfiles(
    flow,
    { grid: column(cells * refinement, height), soil, initial: { head }, boundaries, times: [0, ...times] },
    fromBelow,
  );
  const differences = times.map((time, k) => {
    const theta = hydrusProfile(`${folder}/${file}`, time);
    const gain = theta.map((value) => value - start[cells >> 1]);
    const { front } = describeProfile(distance, fromBelow ? gain.reverse() : gain);
    return {
      storage: ours[k].storage / describeProfile(distance, theta).gained - 1,
      front: ((ours[k].front - front) * cells) / height,
      theirs: (front * cells) / height,
    };
  });
  const worst = (key) => differences.map((row) => row[key]).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return { storage: worst('storage'), front: worst('front'), differences };
}

/** Vauclin et al. (1979), in m and h: for each time, the root mean square and mean error of the water table. */
export function vauclin(flow, folder, [nx, nz]) {
  const times = [2, 4, 6, 8];
  const measured = readCsv(`${folder}/vauclin/water-table.csv`);
  const [dx, dz] = [3 / nx, 2 / nz];
  const { outputs } = flow({
    grid: { cells: [nx, 1, nz], size: [dx, 1, dz] },
    soil: soilOf(0.01, 0.3, 3.3, 4.1, 0.35),
    initial: { waterTable: 0.65 },
    boundaries: { top: { flux: 0.148, x: [0, 0.5] }, east: { waterTable: 0.65 } },
    times,
  });
  return outputs.map(({ head }, index) => {
    const tableIn = (i) => {
      const k = range(nz).find((layer) => head[layer * nx + i] < 0);
      const [below, above] = [head[(k - 1) * nx + i], head[k * nx + i]];
      return (k - 0.5 + below / (below - above)) * dz;
    };
    const errors = measured
      .filter(({ t }) => t === times[index])
      .map(({ x, y }) => {
        const place = Math.max(x / dx - 0.5, 0);
        const i = Math.floor(place);
        return tableIn(i) + (place - i) * (tableIn(i + 1) - tableIn(i)) - (2 - y);
      });
    return { rmse: rms(errors), bias: sum(errors) / errors.length };
  });
}

/** Two years of weather on a meter of soil with roots: our totals and daily series, and HYDRUS-1D's, in cm. */
export function hydrusRoots(flow, folder, roots = {}) {
  const rowsOf = (name, width) =>
    readFileSync(`${folder}/hydrus-roots/${name}`, 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter((cells) => cells.length === width && cells.every(Number.isFinite));
  const days = rowsOf('ATMOSPH.IN', 13);
  const nodes = rowsOf('PROFILE.DAT', 10).map((cells) => cells[5]);
  const [rain, evaporation, transpiration] = [1, 2, 3].map((index) => days.map((cells) => cells[index]));
  const { series, balance } = flow({
    grid: column(100, 100),
    soil: soilOf(0, 0.444996, 0.022674, 1.518961, 211.815355),
    initial: { head: -500 },
    weather: { time: days.map(([end]) => end - 1), rain, evaporation, transpiration, minHead: -1e5 },
    roots: {
      density: nodes
        .slice(1)
        .map((lower, i) => (lower + nodes[i]) / 2)
        .reverse(),
      heads: [-10, -25, -1500, -8000],
      ...roots,
    },
    boundaries: { bottom: 'free-drainage' },
    times: [730],
  });
  const levels = rowsOf('T_LEVEL.OUT', 22);
  const worstGap = (depths, totalOf) => {
    let total = 0;
    return Math.max(...Array.from(depths, (depth, day) => Math.abs((total += depth) - totalOf(levels[day]))));
  };
  return {
    uptake: [balance.transpiration, levels.at(-1)[9], worstGap(series.transpiration, (row) => row[9])],
    drainage: [-balance.sides.bottom, -levels.at(-1)[10], worstGap(series.recharge, (row) => -row[10])],
  };
}

/** Steady evaporation on cells of this size, over Darcy's integral from a water table so far down to a head of −1,000 m. */
export function steadyEvaporation({ flow, soilCurves }, soil, depth, size) {
  const heads = Array.from({ length: 2001 }, (_, i) => -1e-8 * 1e11 ** (i / 2000));
  const { conductivity } = soilCurves(soil, heads);
  const lift = (flux) =>
    sum(
      heads
        .slice(1)
        .map((head, i) => (heads[i] - head) / (1 + flux / Math.sqrt(conductivity[i] * conductivity[i + 1]))),
    );
  let [low, high] = [1e-12, 10];
  while (high > 1.0001 * low) {
    const middle = Math.sqrt(low * high);
    if (lift(middle) > depth) low = middle;
    else high = middle;
  }
  const { series } = flow({
    grid: column(Math.round(depth / size), depth),
    soil,
    initial: { waterTable: 0 },
    boundaries: { top: { rain: -1, minHead: -1000 }, bottom: { head: 0 } },
    times: [9e4, 1e5],
  });
  return series.evaporation[1] / 1e4 / low;
}
