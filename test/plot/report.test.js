import { expect, test } from 'vitest';
import { crossValidate, gridAround, kriging, sampleVariogram, semivariance } from '../../src/index.js';
import { estimateReport, renderPng, renderReport } from '../../src/plot/index.js';
import { expectError } from '../support/helpers.js';

test("users' text stays text everywhere", async () => {
  const text = '"\'><script>&\u0000\ud800';
  const layers = [{ type: 'points', x: [1], y: [0], values: [text], text: [text], label: text }];
  const panel = {
    title: text,
    subtitle: text,
    x: { title: text },
    y: { categories: [text] },
    color: { title: text },
    layers,
  };
  const figure = { title: text, subtitle: text, panels: [panel] };
  const blocks = [
    { type: 'text', text },
    { type: 'code', text },
    { type: 'figure', figure, caption: text },
    { type: 'table', columns: [text], rows: [[text]], caption: text },
    { type: 'facts', facts: { [text]: text } },
  ];
  const warnings = [{ code: text, message: text }];
  const html = renderReport({
    title: text,
    subtitle: text,
    sections: [{ title: text, blocks }],
    warnings,
    command: text,
  });
  expect(html).not.toContain('<script');
  expect(html).not.toContain('\u0000');
  expect(html.match(/&quot;&#39;&gt;&lt;script&gt;&amp;\ufffd\ufffd/g).length).toBeGreaterThan(25);
  // resvg parses strict XML.
  expect((await renderPng(figure, { scale: 0.2 })).length).toBeGreaterThan(100);
});

test('the standard report has every part, and refers to nothing outside itself', () => {
  const x = Array.from({ length: 40 }, (_, row) => (row * 37) % 100);
  const y = x.map((_, row) => (row * 61) % 83);
  const samples = { x, y, values: x.map((east, row) => east / 10 + (y[row] % 5)) };
  const variogram = 'nugget(1)+spherical(sill=8,range=60)';
  const targets = gridAround(samples, { count: [10, 8] });
  const validation = crossValidate(samples, { variogram });
  const series = [{ sample: sampleVariogram(samples), model: (lags) => semivariance(variogram, lags) }];
  const prediction = kriging(samples, { variogram }).predict(targets);
  const html = renderReport(
    estimateReport({
      samples,
      targets,
      prediction,
      variogram: { series, text: variogram },
      validation,
      command: 'aquifold estimate a.csv',
    }),
  );
  const headings = [...html.matchAll(/<h2>([^<]*)/g)].map(([, heading]) => heading);
  expect(headings).toEqual(['Estimate and uncertainty', 'Variogram', 'Cross-validation', 'Warnings', 'To reproduce']);
  expect(html).toContain(`<dd>${Number(validation.rmse.toPrecision(4))}</dd>`);
  expect(html).toContain(variogram);
  expect([...html.matchAll(/(?:href|src)="(?!#|data:)/g)]).toEqual([]);
});

test('a bad report is refused', () => {
  expectError(() => renderReport({ title: 'a' }), 'invalid-option', /sections must be an array/);
  const sections = [{ title: 'a', blocks: [{ type: 'html' }] }];
  expectError(() => renderReport({ title: 'a', sections }), 'invalid-option', /one of text, figure/);
});
