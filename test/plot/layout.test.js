import { describe, expect, test } from 'vitest';
import { facies } from '../../src/index.js';
import { hatchesWithin } from '../../src/plot/hatching.js';
import { estimateFigure, logPlanPanel, logSectionPanel, renderSvg } from '../../src/plot/index.js';
import { framesOf, textsOf } from './picture.js';

function intervalSvg(across, up, more) {
  const targets = { first: [0, 0], step: [across, up], count: [2, 2] };
  const prediction = {
    estimate: [2, 3, 4, 5],
    quantiles: [
      [1, 2, 3, 4],
      [3, 4, 5, 6],
    ],
  };
  return renderSvg({ ...estimateFigure({ targets, prediction, quantiles: [0.05, 0.95], name: 'zinc' }), ...more });
}

describe('an estimate with its interval', () => {
  test.each([0.05, 0.15, 0.25, 0.45, 0.55, 1, 1.8, 3, 12])('is large at %d times as high as wide', (aspect) => {
    const svg = intervalSvg(1, aspect);
    const frames = framesOf(svg);
    const [width, height] = /width="(\d+)" height="(\d+)"/.exec(svg).slice(1).map(Number);
    expect(Math.max(frames[0].width, frames[0].height)).toBeGreaterThan(590);
    for (const [index, frame] of frames.entries()) {
      expect([frame.left + frame.width < width, frame.top + frame.height < height]).toEqual([true, true]);
      // A unit of ground is as long across as up.
      expect(((frame.y[1] - frame.y[0]) / (frame.x[1] - frame.x[0])) * (frame.width / frame.height)).toBeCloseTo(1, 1);
      for (const earlier of frames.slice(0, index))
        expect(frame.left > earlier.left + earlier.width || frame.top > earlier.top + earlier.height).toBe(true);
    }
    // The title, and one color bar.
    expect(textsOf(svg).filter((text) => text === 'zinc')).toHaveLength(2);
  });

  test('has its two ends stacked to the height of the estimate', () => {
    const [large, low, high] = framesOf(intervalSvg(1, 1));
    expect([low.top, high.top + high.height]).toEqual([large.top, large.top + large.height]);
  });

  test('has equal maps in the columns that are asked for', () => {
    expect(new Set(framesOf(intervalSvg(1, 1, { columns: 3 })).map(({ top, width }) => `${top} ${width}`)).size).toBe(
      1,
    );
  });
});

test('hatching covers a ring but for its hole, at an even density', () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [NaN, NaN],
  ];
  const path = hatchesWithin([...square(0, 270), ...square(90, 180)], 270, 270);
  const lines = path
    .split('M')
    .slice(1)
    .map((line) => line.split(/[ L]/).map(Number));
  // Lines 9 pixels apart, each adding its run from left to right.
  expect(9 * lines.reduce((sum, [left, , right = left]) => sum + right - left, 0)).toBeCloseTo(270 ** 2 - 90 ** 2, -1);
});

test('facies beyond the holes are hatched, since gray would be another class', () => {
  const holes = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((i) => ({
    x: 50 * (i % 3),
    y: 50 * Math.floor(i / 3),
    ground: 0,
    intervals: [
      { top: 0, bottom: 2 + (i % 2), facies: 'sand' },
      { top: 2 + (i % 2), bottom: i === 0 ? 30 : 6, facies: 'clay' },
    ],
  }));
  const site = { holes, model: facies(holes) };
  for (const { layers } of [logPlanPanel(site, { depth: 20 }), logSectionPanel(site, { from: [0, 0], to: [100, 100] })])
    expect(layers.find(({ label }) => label?.startsWith('No log this deep'))).toMatchObject({ hatched: true });
});

test.each([
  [60, 1, 'Vertical exaggeration 8×'],
  [1, 60, 'Horizontal exaggeration 8×'],
])('a strip of %d by %d is stretched across, and says so', (across, up, subtitle) => {
  expect(textsOf(intervalSvg(across, up))).toContain(subtitle);
});

test('a key of too many classes has those that are drawn', () => {
  const categories = Array.from({ length: 40 }, (_, index) => `class ${index}`);
  const layers = [{ type: 'points', x: [0, 1], y: [0, 1], values: ['class 31', 'class 39'] }];
  const texts = textsOf(renderSvg({ panels: [{ layers, color: { categories } }] }));
  expect(texts).toEqual(expect.arrayContaining(['class 31', 'class 39', '16 more']));
});
