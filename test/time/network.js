import { generator } from '../support/random.js';

/** Synthetic daily readings: drifting bumps, an offset for each station, and noise. Arithmetic only. */
export function syntheticNetwork(stations, days, { seed = 1, size = 100, noise = 0.2 } = {}) {
  const { uniform } = generator(seed);
  const bell = () => 2 * (uniform() + uniform() + uniform() - 1.5);
  const places = Array.from({ length: stations }, () => [uniform(), uniform(), 0.5 * bell()]);
  const bumps = Array.from({ length: 20 }, () => ({ x: uniform(), y: uniform(), height: bell() }));
  const [x, y, time, values] = Array.from({ length: 4 }, () => new Float64Array(stations * days));
  for (let day = 0, row = 0; day < days; day++) {
    for (const bump of bumps) bump.height = 0.8 * bump.height + 0.6 * bell();
    for (const [east, north, offset] of places) {
      [x[row], y[row], time[row], values[row]] = [size * east, size * north, day, 10 + offset + noise * bell()];
      for (const bump of bumps)
        values[row] +=
          bump.height / (1 + 30 * ((east - bump.x) * (east - bump.x) + (north - bump.y) * (north - bump.y)));
      row++;
    }
  }
  return { x, y, time, values };
}

export function rowsOf(samples, keep) {
  const kept = (column) => Array.from(column).filter((_, row) => keep(row));
  return Object.fromEntries(Object.entries(samples).map(([name, column]) => [name, kept(column)]));
}
