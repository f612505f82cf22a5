// Writes a synthetic floodplain with a winding sand channel: data/augers.csv has the soil at 45 auger holes,
// data/survey.csv has the electrical conductivity and the vegetation along the lines of a geophysical survey, and
// data/synthetic-clay.csv has the clay content of 30 more samples.
import { writeFileSync } from 'node:fs';
import { generator } from '../test/support/random.js';

const { uniform, normal } = generator(5);

function soilAt(x, y) {
  const offset = Math.abs(y - 300 - 150 * Math.sin(x / 130) - 40 * Math.sin(x / 47));
  return offset < 60 ? 'sand' : offset < 140 ? 'silt' : 'clay';
}

function surveyAt(x, y) {
  const soil = soilAt(x, y);
  const conductivity = { sand: 12, silt: 28, clay: 55 }[soil] * Math.exp(0.22 * normal());
  return `${conductivity.toFixed(1)},${uniform() < { sand: 0.1, silt: 0.4, clay: 0.85 }[soil] ? 'rushes' : 'grass'}`;
}

const augers = Array.from({ length: 45 }, () => {
  const [x, y] = [1000, 600].map((side) => Math.round(side * uniform()));
  return `${x},${y},${soilAt(x, y)},${surveyAt(x, y)}\n`;
});
const survey = Array.from({ length: 21 * 31 }, (_, index) => {
  const [x, y] = [50 * Math.floor(index / 31), 20 * (index % 31)];
  return `${x},${y},${surveyAt(x, y)}\n`;
});
const clay = Array.from({ length: 30 }, () => {
  const [x, y] = [1000, 600].map((side) => Math.round(side * uniform()));
  return `${x},${y},${({ sand: 7, silt: 20, clay: 42 }[soilAt(x, y)] + 2 * normal()).toFixed(1)}\n`;
});
writeFileSync(new URL('data/synthetic-clay.csv', import.meta.url), `x,y,clay (%)\n${clay.join('')}`);
writeFileSync(new URL('data/augers.csv', import.meta.url), `x,y,soil,conductivity,vegetation\n${augers.join('')}`);
writeFileSync(new URL('data/survey.csv', import.meta.url), `x,y,conductivity,vegetation\n${survey.join('')}`);
