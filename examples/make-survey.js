// Writes a synthetic soil survey and a synthetic plume to examples/data/. Run it from the project's root.
import { writeFileSync } from 'node:fs';
import { simulate } from 'aquifold';
import { formatCsv } from 'aquifold/io';

const field = (points, variogram, seed) =>
  simulate(null, points, { method: 'spectral', variogram, seed }).realization(0);
const rounded = (values, decimals) => Array.from(values, (value) => Number(value.toFixed(decimals)));

/** Places that are spread evenly without lying in rows, each nudged at random. */
function scatter(count, [width, height], seed) {
  const steps = Array.from({ length: count }, (_, index) => index + 1);
  const along = (size, stride, stream) => {
    const nudges = field({ x: steps }, 'exponential(sill=1,range=0.01)', seed + stream);
    return rounded(
      steps.map((step, index) => size * (((step * stride) % 1) + 0.02 * nudges[index])),
      0,
    );
  };
  return { x: along(width, 0.754878, 0), y: along(height, 0.56984, 1) };
}

const pits = scatter(160, [1200, 1000], 1);
const clay = field(pits, 'matern(sill=36,range=520,nu=1.5,azimuth=50,ratio=0.55)', 3);
const noise = field(pits, 'exponential(sill=1,range=1)', 4);
writeFileSync(
  'examples/data/synthetic-topsoil.csv',
  formatCsv({
    'easting (m)': pits.x.map((x) => 412_000 + x),
    'northing (m)': pits.y.map((y) => 5_640_000 + y),
    'clay (%)': rounded(
      clay.map((value, row) => 24 + value + noise[row]),
      1,
    ),
    soil: Array.from(clay, (value) => (value < -4 ? 'sandy loam' : value < 3 ? 'loam' : 'clay loam')),
  }),
);

const wells = scatter(36, [400, 260], 5);
const ports = [20, 23, 26, 29, 32, 35, 38, 41];
const points = {
  x: wells.x.flatMap((x) => ports.map(() => x)),
  y: wells.y.flatMap((y) => ports.map(() => y)),
  z: wells.x.flatMap(() => ports),
};
// The plume sinks as it moves east.
const plume = ({ x, y, z }, row) =>
  Math.exp(
    -(((x[row] - 190) / 130) ** 2) -
      ((y[row] - 90 - 0.2 * x[row]) / 60) ** 2 -
      ((z[row] - 37 + 0.035 * x[row]) / 5) ** 2,
  );
const background = field(points, 'spherical(sill=100,range=150,verticalRatio=0.06)', 7);
writeFileSync(
  'examples/data/synthetic-plume.csv',
  formatCsv({
    ...points,
    'chloride (mg/L)': rounded(
      background.map((value, row) => 60 + value + 400 * plume(points, row)),
      0,
    ),
  }),
);
