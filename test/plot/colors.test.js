import { expect, it } from 'vitest';
import { paletteOf, ticksOf } from '../../src/plot/colors.js';
import { fieldPanels, renderSvg } from '../../src/plot/index.js';
import { fixSpacing } from '../../src/plot/spacing.js';

const shares = Array.from({ length: 400 }, (_, i) => (i + 0.5) / 400);
const logistic = shares.map((share) => Math.log(share / (1 - share)));
const colorOf = (scale, value) => {
  const { colors, indexOf } = paletteOf(scale, [[value]]);
  return colors[indexOf(value)];
};

it("blends the user's colors for numbers", () => {
  const scale = { colors: ['black', 'red', 'white'], domain: [0, 10, 1000] };
  expect([-1, 0, 1000].map((value) => colorOf(scale, value))).toEqual(['#000000', '#000000', '#ffffff']);
  expect(colorOf(scale, 5)).toMatch(/^#(7f|80)0000$/);
  expect(colorOf(scale, 505)).toMatch(/^#ff(7f7f|8080|8181)$/);
  expect(colorOf({ colors: ['transparent', 'red'], domain: [0, 1] }, 0.5)).toMatch(/^rgba\(255, 0, 0, 0\.50/);
});

it('a repeated value makes a sharp change exactly there', () => {
  const scale = { domain: [0, 12, 12, 35, 35, 500], colors: ['lime', 'lime', 'yellow', 'yellow', 'red', 'red'] };
  expect([11.9999, 12, 34.9999, 35].map((value) => colorOf(scale, value))).toEqual([
    '#00ff00',
    '#ffff00',
    '#ffff00',
    '#ff0000',
  ]);
  expect(ticksOf(paletteOf(scale, [[1]]), 5).map(({ label, at }) => `${label} ${3 * at}`)).toEqual([
    '0 0',
    '12 1',
    '35 2',
    '500 3',
  ]);
});

it.each([
  ['symmetric values', logistic, false, 2],
  ['skewed positive values', logistic.map(Math.exp), true, 2],
  ['skewed values with zeros', logistic.map((value) => Math.max(Math.exp(value) - 1, 0)), false, 7],
  ['one far outlier', [...logistic.map((value) => 50 + value), 1e6], false, 7],
  ['a constant', shares.map(() => 3), false, 2],
])('automatic spacing of %s', (_, values, log, stops) => {
  const scale = fixSpacing({ spacing: 'auto' }, [values]);
  expect([scale.log, scale.domain.length]).toEqual([log, stops]);
  expect([scale.domain[0], scale.domain.at(-1)]).toEqual([Math.min(...values), Math.max(...values)]);
  expect(scale.domain).toEqual(scale.domain.toSorted((a, b) => a - b));
});

it('quantile spacing gives each sixth of the scale about a sixth of the values', () => {
  const values = logistic.map((value) => Math.exp(2 * value));
  const { indexOf, colors } = paletteOf({ spacing: 'quantile' }, [values]);
  for (let sixth = 0; sixth < 6; sixth++) {
    const share = values.filter((value) => Math.floor((6 * indexOf(value)) / colors.length) === sixth).length / 400;
    expect(Math.abs(share - 1 / 6)).toBeLessThan(0.04);
  }
});

it('a figure draws the colors and the stops in its legend', () => {
  const targets = { first: [0, 0], step: [1, 1], count: [2, 2] };
  const color = { colors: ['#123456', '#123456', 'red'], domain: [0, 17, 230] };
  const svg = renderSvg({ panels: fieldPanels({ targets, values: [1, 2, 30, 200], color }) });
  for (const text of ['#123456', '>17<', '>230<']) expect(svg).toContain(text);
});

it.each([
  [{ colors: ['red'] }, /at least two colors/],
  [{ colors: ['red', 'url(x)'] }, /colors\[1\] must be a CSS color/],
  [{ domain: [0, 2, 1] }, /must rise/],
  [{ spacing: 'sqrt' }, /one of linear, log/],
])('refuses %j', (scale, message) => expect(() => paletteOf(scale, [[1, 2]])).toThrow(message));

it("a chance of 0 differs plainly from the map's blank ground", () => {
  const lightness = (color) => [1, 3, 5].reduce((sum, at) => sum + parseInt(color.slice(at, at + 2), 16), 0) / 3;
  expect(lightness('#f6f7f8') - lightness(colorOf({ scheme: 'purples', domain: [0, 1] }, 0))).toBeGreaterThan(15);
});
