import fc from 'fast-check';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { gridAround, idw } from '../../src/index.js';
import { contourLines } from '../../src/io/contour-lines.js';
import { estimateFigure, fieldPanels, renderPng, renderSvg, sliceGrid, variogramPanel } from '../../src/plot/index.js';
import { formatNumber, linearTicks, logTicks } from '../../src/plot/ticks.js';
import { expectError } from '../support/helpers.js';
import { colorReader, framesOf, textsOf } from './picture.js';

const [LOW, HIGH, BLANK] = ['#440154', '#fde725', '#f6f7f8'];
const grid = { first: [500_010, 7_000_005], step: [20, 10], count: [3, 2] };
const map = (layers, more) => ({ width: 360, panels: [{ type: 'map', layers, ...more }] });

describe('a PNG', () => {
  test('has each cell at its coordinates, north up, with missing cells blank', async () => {
    const at = await colorReader(map([{ type: 'raster', grid, values: [0, 1, 1, 1, 1, NaN] }]));
    expect([at(500_010, 7_000_005), at(500_010, 7_000_015), at(500_050, 7_000_015)]).toEqual([LOW, HIGH, BLANK]);
    // Cells have sharp edges.
    expect([at(500_019, 7_000_005), at(500_021, 7_000_005)]).toEqual([LOW, HIGH]);
  });

  test('turns the cells with a reversed axis', async () => {
    const figure = map([{ type: 'raster', grid, values: [0, 1, 1, 1, 1, 1] }], { y: { reverse: true } });
    figure.width = 500;
    expect(framesOf(renderSvg(figure))[0].y).toEqual([7_000_020, 7_000_000]);
    expect((await colorReader(figure))(500_010, 7_000_005)).toBe(LOW);
  });

  test('colors samples and cells on one scale', async () => {
    const sample = { type: 'points', x: [500_030], y: [7_000_010], values: [9], radius: 6 };
    const at = await colorReader(map([{ type: 'raster', grid, values: [1, 5, 5, 5, 5, 5] }, sample]));
    expect([at(500_010, 7_000_005), at(500_050, 7_000_005), at(500_030, 7_000_010)]).toEqual([LOW, '#21918c', HIGH]);
  });

  test('gives classes their colors, by name or by position', async () => {
    const color = { categories: ['sand', 'clay'], colors: ['red', 'blue'] };
    const at = await colorReader(map([{ type: 'raster', grid, values: ['clay', 0, null, 1, 1, 1] }], { color }));
    expect([500_010, 500_030, 500_050].map((x) => at(x, 7_000_005))).toEqual(['#0000ff', '#ff0000', BLANK]);
  });

  test('draws bars, bands and intervals where their numbers say', async () => {
    const layers = [
      { type: 'bars', x: [1, 2], y: [3, 6], color: 'red' },
      { type: 'band', x: [4, 6], low: [2, 2], high: [4, 4], color: 'blue', opacity: 1 },
      { type: 'intervals', x: [8.5], low: [5], high: [7], color: 'lime' },
    ];
    const at = await colorReader({ width: 400, panels: [{ layers }] });
    const places = [
      [1.1, 2.7],
      [1.1, 3.3],
      [5.1, 3.7],
      [5.1, 4.3],
      [8.5, 5.3],
      [8.5, 4.7],
    ];
    expect(places.map((place) => at(...place))).toEqual([
      '#ff0000',
      '#ffffff',
      '#0000ff',
      '#ffffff',
      '#00ff00',
      '#ffffff',
    ]);
  });

  test('has anti-aliased text in other scripts too, and warns of those it lacks', async () => {
    const warnings = [];
    const draw = (title) =>
      renderPng({ ...map([]), title }, { scale: 1, onWarning: ({ code }) => warnings.push(code) });
    // Letters that a font lacks would all be the same box.
    for (const pair of ['ЖЯ', 'δλ', 'אש']) expect(await draw(pair[0])).not.toEqual(await draw(pair[1]));
    const { data, width } = decode(await draw('Zinc'));
    expect(new Set(data.subarray(0, 4 * width * 36)).size).toBeGreaterThan(30);
    expect(warnings).toEqual([]);
    await draw('亜鉛');
    expect(warnings).toEqual(['missing-glyphs']);
  });

  test('past the limit of size is refused', async () => {
    await expect(renderPng({ width: 9000, panels: [{ layers: [] }] })).rejects.toMatchObject({ code: 'too-large' });
  });
});

describe('scales', () => {
  const shape = (more) => {
    const [{ width, height, x, y }] = framesOf(renderSvg({ panels: [{ type: 'map', layers: [], ...more }] }));
    return height / (y[1] - y[0]) / (width / (x[1] - x[0]));
  };

  test('a map is true to scale however thin, and a section as exaggerated as it says', () => {
    for (const top of [0.01, 1, 30, 100, 5000])
      expect(shape({ x: { domain: [0, 100] }, y: { domain: [0, top] } })).toBeCloseTo(1, 1);
    const section = { x: { domain: [0, 1000] }, y: { domain: [0, 40] }, exaggeration: 'auto' };
    expect(shape(section)).toBeCloseTo(10, 0);
    expect(renderSvg(map([], section))).toContain('Vertical exaggeration 10×');
  });

  test('at 60° north a degree of latitude is twice a degree of longitude', () => {
    expect(shape({ x: { domain: [10, 14] }, y: { domain: [59, 61] }, geographic: true })).toBeCloseTo(2, 1);
  });

  test('a map stays in one piece across 180°', () => {
    const svg = renderSvg(map([{ type: 'points', x: [178, -178], y: [-1, 1] }], { geographic: true }));
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['178°E', '180°', '178°W']));
  });

  test('tick labels differ, and read back as their values', () => {
    const sizes = fc.tuple(
      fc.double({ min: -9, max: 9, noNaN: true }),
      fc.integer({ min: -20, max: 20 }),
      fc.integer({ min: -8, max: 2 }),
    );
    const property = fc.property(sizes, ([mantissa, power, relative]) => {
      const [low, span] = [mantissa * 10 ** power, 1.37 * 10 ** (power + relative)];
      const ticks = linearTicks([low, low + span], 5);
      expect(ticks.length).toBeGreaterThan(1);
      for (const { value, label } of ticks)
        expect(Math.abs(Number(label.replace(/−/g, '-').replace(/,/g, '')) - value)).toBeLessThan(span / 1000);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
    expect(logTicks([0.8, 60], 6).map(({ label }) => label)).toEqual(['1', '2', '5', '10', '20', '50']);
    expect([7123456.7, -0.012345, 2e-7, NaN].map((value) => formatNumber(value))).toEqual([
      '7,123,457',
      '−0.01235',
      '2e−7',
      '–',
    ]);
  });
});

test('contours lie on their level, and stop at the border and at missing cells', () => {
  const plane = { first: [10, 20], step: [2, 1], count: [12, 9] };
  const values = Float64Array.from(
    { length: 108 },
    (_, cell) => 10 + 2 * (cell % 12) + 3 * (20 + Math.floor(cell / 12)),
  );
  values.fill(NaN, 48, 60);
  const vertices = contourLines(plane, values, 92.5).flat();
  expect(vertices.length).toBeGreaterThan(10);
  for (const [x, y] of vertices) {
    expect(x + 3 * y).toBeCloseTo(92.5, 9);
    expect(Math.abs(y - 24)).toBeGreaterThanOrEqual(1);
  }
});

test('a slice holds the cells nearest to its plane', () => {
  const block = { first: [0, 0, 100], step: [1, 1, 5], count: [2, 3, 2] };
  const cells = [...Array(12).keys()];
  expect(sliceGrid(block, cells, 'z', 104)).toMatchObject({ at: 105, values: [6, 7, 8, 9, 10, 11] });
  expect(sliceGrid(block, cells, 'y').values).toEqual([2, 3, 8, 9]);
  expect(sliceGrid(block, cells, 'x', -50)).toEqual({
    at: 0,
    values: [0, 2, 4, 6, 8, 10],
    grid: { first: [0, 100], step: [1, 5], count: [3, 2] },
  });
  expect(fieldPanels({ targets: block, values: cells }).map(({ color }) => color.domain)).toEqual(
    Array(3).fill([0, 11]),
  );
});

describe('the figure of an estimate', () => {
  const samples = { x: [0, 10, 0, 10], y: [0, 0, 10, 10], values: [1, 2, 3, 4] };
  const targets = gridAround(samples, { count: [4, 4] });
  const filled = (value) => new Float64Array(16).fill(value);

  test('shows the square root of the variance, in a frame of the same size', () => {
    const svg = renderSvg(
      estimateFigure({ samples, targets, prediction: { estimate: filled(1e5), variance: filled(49) } }),
    );
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['Standard deviation', '7']));
    const [first, second] = framesOf(svg);
    expect([first.width, first.height]).toEqual([second.width, second.height]);
  });

  test('does not draw rows without a value as samples', () => {
    const more = { x: [...samples.x, 5, 50], y: [...samples.y, 5, 50], values: [...samples.values, NaN, null] };
    const drawn = (given) =>
      renderSvg(estimateFigure({ samples: given, targets, prediction: { estimate: filled(2), variance: filled(1) } }));
    expect(drawn(more)).toBe(drawn(samples));
  });

  test('leaves off samples that would hide the map, and says so', () => {
    const x = Array.from({ length: 10_001 }, (_, row) => row / 1000);
    const many = { x, y: x.map((at) => (at * 37) % 10), values: x };
    const [panel] = estimateFigure({ samples: many, targets, prediction: { estimate: filled(2) } }).panels;
    expect([panel.layers.map(({ type }) => type), panel.subtitle]).toEqual([
      ['raster'],
      expect.stringMatching(/10,001/),
    ]);
  });

  test('draws the estimate of a prediction that has classes too', () => {
    const prediction = { estimate: filled(2), variance: filled(1), class: Array(16).fill('low'), sureness: filled(1) };
    const { panels } = estimateFigure({ samples, targets, prediction });
    expect(panels.map(({ title }) => title)).toEqual(['Estimate', 'Standard deviation']);
  });

  test('has no sections through a grid of one layer', () => {
    const layer = { first: [0, 0, 7], step: [1, 1, 1], count: [4, 4, 1] };
    const { panels } = estimateFigure({ targets: layer, prediction: { estimate: filled(2) } });
    expect(panels.map(({ subtitle }) => subtitle)).toEqual(['Plan at z = 7']);
  });

  test('says so when there are no values', () => {
    expect(textsOf(renderSvg(estimateFigure({ targets, prediction: { estimate: filled(NaN) } })))).toContain(
      'No values',
    );
  });

  test('pales only what is far from the samples', async () => {
    const wide = gridAround(samples, { count: [8, 8], margin: 1 });
    const picture = { samples, targets: wide, prediction: { estimate: new Float64Array(64).fill(1) } };
    const at = await colorReader({ ...estimateFigure(picture), width: 300 });
    expect([at(5, 5), at(12, 5)]).toEqual([LOW, LOW]);
    expect(at(18, 5)).not.toBe(LOW);
    expect(renderSvg(estimateFigure({ ...picture, fade: false }))).not.toContain('Paler');
  });

  test('hatches classes that are far from the samples, and leaves their colors alone', async () => {
    const figure = estimateFigure({
      samples: { ...samples, values: samples.x.map(() => 'sand') },
      targets: gridAround(samples, { count: [8, 8], margin: 1 }),
      prediction: { class: Array(64).fill('sand') },
    });
    const at = await colorReader({ ...figure, width: 400 });
    const shareOfSand = (from) =>
      Array.from({ length: 40 }, (_, i) => at(from + i / 10, 3)).filter((color) => color === '#0072b2').length / 40;
    expect(shareOfSand(1)).toBe(1);
    expect(shareOfSand(15)).toBeGreaterThan(0.5);
    expect(shareOfSand(15)).toBeLessThan(0.95);
  });

  test('takes a log scale only for skewed values', () => {
    const isLog = (value) => {
      const x = [...Array(50).keys()];
      const many = { x, y: x.map((at) => at % 7), values: x.map(value) };
      return estimateFigure({ samples: many, targets, prediction: { estimate: filled(2) } }).panels[0].color.log;
    };
    expect([isLog((at) => 1.5 ** at), isLog((at) => at + 0.01), isLog((at) => 1.5 ** at - 2)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('is drawn for any shape and scale of data', () => {
    const scale = fc.constantFrom(0, 1e-9, 1, 1e7, 1e30);
    const cases = fc.tuple(
      fc.integer({ min: 1, max: 3 }),
      fc.array(scale, { minLength: 5, maxLength: 5 }),
      fc.boolean(),
    );
    const property = fc.property(cases, ([dimensions, [offset, ...sizes], onGrid]) => {
      const column = (axis) => [0, 3, 1, 2, 5].map((at, row) => offset + sizes[axis] * ((at * (axis + 1) + row) % 7));
      const places = Object.fromEntries(['x', 'y', 'z'].slice(0, dimensions).map((name, axis) => [name, column(axis)]));
      const data = { ...places, values: column(3) };
      const where = onGrid ? gridAround(data, { count: Array(dimensions).fill(3) }) : places;
      const { estimate } = idw(data).predict(where);
      const figure = estimateFigure({
        samples: data,
        targets: where,
        prediction: { estimate, variance: estimate },
        contours: true,
      });
      const svg = renderSvg(figure).replace(/base64,[^"]*/g, '');
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      expect(Number(/height="(\d+)"/.exec(svg)[1])).toBeLessThan(2500);
    });
    fc.assert(property, { seed: 2, numRuns: 80 });
  });
});

test('the size of a file follows its area, not the number of points or cells', () => {
  const x = Float64Array.from({ length: 200_000 }, (_, row) => (row * 0.618034) % 1);
  const y = x.map((_, row) => row / x.length);
  const fine = { first: [0, 0], step: [5e-6, 1], count: [x.length, 1] };
  const svg = renderSvg(
    map([
      { type: 'raster', grid: fine, values: x },
      { type: 'points', x, y },
    ]),
  );
  expect(svg.length).toBeLessThan(800_000);
});

test('a variogram starts at the origin and shows its nugget', () => {
  const panel = variogramPanel({
    series: [{ sample: { lag: [1, 2], gamma: [3, 4] }, model: (lags) => lags.map((lag) => (lag ? 2 + lag : 0)) }],
  });
  expect([panel.x.domain[0], panel.y.domain[0]]).toEqual([0, 0]);
  expect(panel.layers[1].y[0]).toBeCloseTo(2, 5);
});

test('directions whose models agree share one curve', () => {
  const curvesOf = (slopes) => {
    const series = slopes.map((slope, i) => ({ label: `${i}`, model: (lags) => lags.map((lag) => slope * lag) }));
    return variogramPanel({ series }).layers.map(({ label }) => label);
  };
  expect([curvesOf([2, 2]), curvesOf([2, 3])]).toEqual([['Model'], ['0', '1']]);
});

test.each([
  [{ panels: [] }, 'invalid-option', /panels must be an array of 1 to 400/],
  [map([{ type: 'pie' }]), 'invalid-option', /panels\[0\].layers\[0\].type must be one of/],
  [map([{ type: 'line', x: [1], y: [1], colour: 'red' }]), 'invalid-option', /Did you mean color/],
  [map([{ type: 'line', x: [1, 2], y: [1] }]), 'invalid-data', /equally long/],
  [map([{ type: 'line', x: ['1'], y: [1] }]), 'invalid-data', /x\[0\] is "1"/],
  [map([{ type: 'line', x: [1], y: [1], color: 'url(#a)' }]), 'invalid-option', /a CSS color/],
  [map([{ type: 'raster', grid, values: [1] }]), 'invalid-data', /has 1 element/],
  [map([{ type: 'raster', grid: { first: [0], step: [1], count: [1] }, values: [1] }]), 'invalid-data', /must be 2-D/],
  [map([], { x: { log: true, domain: [0, 1] } }), 'invalid-option', /above 0/],
])('a bad figure is refused (%#)', (figure, code, message) => expectError(() => renderSvg(figure), code, message));
