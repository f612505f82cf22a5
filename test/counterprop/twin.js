// The counterpropagation network of Rizzo and Dougherty's pseudocode, written plainly.
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const squaredDistance = (a, b) => a.reduce((sum, value, i) => sum + (value - b[i]) * (value - b[i]), 0);

function firstLeast(items, measure) {
  const measures = items.map(measure);
  return measures.indexOf(measures.reduce((a, b) => Math.min(a, b)));
}

export const nearestUnit = (units, input) => firstLeast(units, (unit) => squaredDistance(unit, input));
export const largestDotProduct = (units, input) => firstLeast(units, (unit) => -dot(unit, input));
export const rowsOf = (...columns) => Array.from(columns[0], (_, i) => columns.map((column) => column[i]));

/** The map onto the sphere that these samples fix. */
export function sphereOf(samples) {
  const center = samples[0].map((_, axis) => samples.reduce((sum, row) => sum + row[axis], 0) / samples.length);
  const a = 2 * Math.sqrt(Math.max(...samples.map((row) => squaredDistance(row, center))));
  return (row) =>
    [...row.map((value, axis) => value - center[axis]), Math.sqrt(a * a - squaredDistance(row, center))].map(
      (value) => value / a,
    );
}

/** The Kohonen weights after so many epochs. */
export function trainKohonen(initial, inputs, { epochs, rate, onSphere }) {
  const units = [...initial];
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const input of inputs) {
      const winner = (onSphere ? largestDotProduct : nearestUnit)(units, input);
      const moved = units[winner].map((weight, i) => weight + rate * (input[i] - weight));
      units[winner] = onSphere ? moved.map((weight) => weight / Math.hypot(...moved)) : moved;
    }
  }
  return units;
}

/** The weights of a model's first network, unit by unit. */
export function unitsOf(model) {
  const { networks, encoding } = model.state.stage;
  const { units } = model.training[0];
  const stride = networks[0].length / units;
  return Array.from({ length: units }, (_, j) =>
    Array.from(networks[0].subarray(j * stride, j * stride + encoding.inputs + encoding.onSphere)),
  );
}
