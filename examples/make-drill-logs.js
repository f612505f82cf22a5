// Writes a synthetic site to data/: a sand aquifer over a clay aquitard over gravel, with a buried channel that cuts
// through the aquitard from south-west to north-east. The holes are logged twice: in a driller's words, and by
// formation. Lengths are in meters.
import { writeFileSync } from 'node:fs';

let state = 1992;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const between = (low, high) => low + (high - low) * uniform();
const oneOf = (...choices) => choices[Math.floor(uniform() * choices.length)];

/** From the top down: each layer's description, and the elevation of its base. Also the same for each formation. */
function layersAt(x, y, ground) {
  const fromChannel = (y - 150 - 0.5 * x - 60 * Math.sin(x / 170)) / 130;
  const clayBase = 76 - 0.004 * x + between(-1.2, 1.2);
  const clayTop = 91 + 0.002 * y - 24 * Math.exp(-(fromChannel ** 2)) + between(-1.2, 1.2);
  const layers = [['TOPSOIL', ground - between(0.2, 0.6)]];
  const lens = (level, thickness, host, material) => layers.push([host, level], [material, level - thickness]);
  const sand = oneOf('Loose brown fine SAND', 'Medium dense silty SAND (SM)', 'Sand, coarse, water bearing');
  const clay = oneOf('Stiff grey CLAY', 'Firm sandy CLAY', 'Clay with thin sand bands');
  if (uniform() < 0.5) lens(between(95, 98), between(0.5, 1.5), sand, 'Soft grey SILT');
  layers.push([sand, Math.max(clayTop, clayBase)]);
  if (clayTop - clayBase > 8 && uniform() < 0.4) lens(clayBase + between(3, 6), between(0.4, 1.2), clay, 'Fine SAND');
  if (clayTop > clayBase + 0.2) layers.push([clay, clayBase]);
  const gravel = oneOf('Dense sandy GRAVEL', 'Gravel with clay bands');
  const gravelBase = 62 - 0.003 * x + between(-1, 1);
  layers.push([gravel, gravelBase], ['Dark grey MUDSTONE', 0]);
  const bases = { Sand: Math.max(clayTop, clayBase), Clay: clayBase, Gravel: gravelBase, Mudstone: 0 };
  return { described: layers, named: Object.entries(bases) };
}

/** The rows of a hole that passes through these layers, and ends at the depth `end`. */
function rowsOf(hole, layers, ground, end) {
  const rows = [];
  let top = 0;
  for (const [name, base] of layers) {
    const bottom = Math.min(Number((ground - base).toFixed(1)), end);
    if (bottom > top) rows.push([hole, top, bottom, `"${name}"`].join());
    top = Math.max(top, bottom);
  }
  return rows;
}

const collars = ['hole,easting (m),northing (m),ground (m)'];
const intervals = ['hole,top (m),bottom (m),description'];
const formations = ['hole,top (m),bottom (m),formation'];
for (let index = 0; index < 40; index++) {
  const hole = `BH${String(index + 1).padStart(2, '0')}`;
  const x = Math.round(125 * ((index % 8) + uniform()));
  const y = Math.round(150 * (Math.floor(index / 8) + uniform()));
  const ground = 101 + 0.004 * y - 0.002 * x + between(-0.3, 0.3);
  const end = Math.round(uniform() < 0.2 ? between(18, 30) : between(38, 48));
  collars.push([hole, x, y, ground.toFixed(1)].join());
  const { described, named } = layersAt(x, y, ground);
  intervals.push(...rowsOf(hole, described, ground, end));
  formations.push(...rowsOf(hole, named, ground, end));
}
for (const [name, lines] of Object.entries({ collars, intervals, formations }))
  writeFileSync(new URL(`data/synthetic-${name}.csv`, import.meta.url), `${lines.join('\n')}\n`);
