// Lin and Chen's networks, written plainly.
const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const pairDistances = (points) => points.flatMap((a, i) => points.slice(0, i).map((b) => distance(a, b)));

export const rowsOf = ({ x, y, z }) => Array.from(x, (_, i) => [x[i], y?.[i] ?? 0, z?.[i] ?? 0]);

export function plainWidths(points, range, distances = 'pairs') {
  const all = pairDistances(points);
  const greatest = all.reduce((a, b) => Math.max(a, b));
  return points.map((center) => {
    if (range === undefined) return greatest / Math.sqrt(2 * points.length);
    if (range > greatest / 2) return mean(all) / 2;
    const others = points.filter((point) => point !== center);
    const near = others.filter((point) => distance(point, center) <= range);
    if (near.length === 0) return Math.min(...others.map((point) => distance(point, center))) / 2;
    return mean(distances === 'pairs' ? pairDistances([center, ...near]) : near.map((p) => distance(p, center))) / 2;
  });
}

function solve(rows) {
  rows.forEach((_, k) => {
    const best = rows.reduce((top, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[top][k]) ? i : top), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    rows.forEach((row, i) => i !== k && (rows[i] = row.map((value, j) => value - (row[k] / rows[k][k]) * rows[k][j])));
  });
  return rows.map((row, k) => row.at(-1) / row[k]);
}

export function plainNetwork(points, values, widths, { gaussian = false, offset = mean(values) } = {}) {
  const respond = (place) =>
    points.map((center, j) => {
      const h = distance(place, center) / widths[j];
      return Math.exp(gaussian ? (-h * h) / 2 : -h);
    });
  const weights = solve(points.map((point, i) => [...respond(point), values[i] - offset]));
  return (place) => respond(place).reduce((sum, response, j) => sum + response * weights[j], offset);
}
