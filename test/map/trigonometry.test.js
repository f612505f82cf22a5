import { expect, it } from 'vitest';
import { latitudeOf, vOf } from '../../src/front-ends/map/mercator.ts';
import { zoomFor } from '../../src/front-ends/map/server/tile-files.ts';
import * as own from '../../src/front-ends/map/trigonometry.ts';

const across = (most) => Array.from({ length: 401 }, (_, step) => most * (step / 200 - 1));
const worst = (values, found, right) =>
  Math.max(...values.map((x) => Math.abs(found(x) - right(x)) / Math.max(1, Math.abs(right(x)))));

it.each([
  ['sin', 2 * Math.PI],
  ['cos', 2 * Math.PI],
  ['sinh', 10],
  ['atan', 2],
  ['atan', 1e4],
  ['atanh', 0.999],
])("%s is the engine's own to round-off, up to %d", (name, most) => {
  expect(worst(across(most), own[name], Math[name])).toBeLessThan(5e-14);
});

it('atan2 is too, all round the circle and at its center', () => {
  const round = (atan2) => (angle) => atan2(Math.sin(angle), Math.cos(angle));
  expect(worst(across(Math.PI), round(own.atan2), round(Math.atan2))).toBeLessThan(1e-14);
  expect([own.atan2(0, 0), own.atan2(0, -1)]).toEqual([0, Math.PI]);
});

it("Web Mercator follows its formula, comes back, and stops short of the poles' infinity", () => {
  const formula = (latitude) => 0.5 - Math.log(Math.tan(((45 + latitude / 2) * Math.PI) / 180)) / (2 * Math.PI);
  expect(worst(across(89), vOf, formula)).toBeLessThan(1e-13);
  expect(worst(across(89), (latitude) => latitudeOf(vOf(latitude)), Number)).toBeLessThan(1e-12);
  expect([90, 0, -90, NaN].map(vOf)).toEqual([-1, 0.5, 2, NaN]);
});

it('the zoom steps up exactly where the width halves', () => {
  expect([2, 1, 0.126, 0.125, 1e-30, 0].map((width) => zoomFor(width, 256))).toEqual([0, 0, 2, 3, 24, 24]);
});
