import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { horizons, loadModel, stratigraphy } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator } from '../support/random.js';
import { alternating, aquitardSite, markovLogs } from './synthetic.js';

/** A hole through units a, b, c and so on, from the depths between them. One of no thickness is absent. */
const layered = (x, y, depths, ground = 0) => ({
  x,
  y,
  ground,
  intervals: depths
    .slice(1)
    .flatMap((bottom, k) => (bottom > depths[k] ? { top: depths[k], bottom, unit: 'abcde'[k] } : [])),
});
const scattered = (count, make, { uniform } = generator(3)) =>
  Array.from({ length: count }, (_, i) => make(1000 * uniform(), 1000 * uniform(), uniform, i));
const collars = (holes) => ({ x: holes.map(({ x }) => x), y: holes.map(({ y }) => y) });
const PLAN = { first: [100, 100], step: [100, 100], count: [9, 9] };

describe('horizons', () => {
  it('honor every contact and every end of a hole, and never cross, on any logs', () => {
    const hole = fc.tuple(
      fc.nat(20),
      fc.array(fc.nat(12), { minLength: 4, maxLength: 4 }),
      fc.integer({ min: 1, max: 4 }),
    );
    const property = fc.property(fc.array(hole, { minLength: 2, maxLength: 9 }), (drawn) => {
      const all = [[5, [3, 3, 3, 3], 4], ...drawn].map(([ground, thicknesses, reached], i) => {
        const depths = thicknesses
          .slice(0, reached)
          .reduce((sums, thickness) => [...sums, sums.at(-1) + thickness], [0]);
        return layered(100 * i, 370 * (i % 3), [...depths.slice(0, -1), depths.at(-1) + 1], ground);
      });
      const model = horizons(all, { order: ['a', 'b', 'c', 'd'] });
      const { bases } = model.surfaces(collars(all));
      all.forEach(({ ground, intervals }, i) => {
        for (const { top, unit } of intervals)
          if (unit > 'a') expectClose([bases['bcd'.indexOf(unit)][i]], [ground - top], 1e-3);
        const { bottom, unit } = intervals.at(-1);
        if (unit < 'd') expect(bases['abc'.indexOf(unit)][i]).toBeLessThan(ground - bottom);
      });
      const { thicknesses } = model.surfaces({ first: [0, 0], step: [20, 40], count: [10, 10] });
      expect(thicknesses.every((own) => own.every((thickness) => thickness >= 0))).toBe(true);
    });
    fc.assert(property, { numRuns: 25, seed: 1 });
  });

  it('pinch out where the holes lack a unit', () => {
    const wedge = (x) => Math.max(0, (600 - x) / 50);
    const model = horizons(scattered(40, (x, y) => layered(x, y, [0, 5, 5 + wedge(x), 30])));
    const x = [200, 450, 700, 900];
    const { thicknesses } = model.surfaces({ x, y: x.map(() => 500) });
    expect(Math.max(...x.map((at, i) => Math.abs(thicknesses[1][i] - wedge(at))))).toBeLessThan(0.2);
    expect([...thicknesses[1].slice(2)]).toEqual([0, 0]);
    expect(model.predict({ x: [200, 900], y: [500, 500], z: [-8, -8] }).class).toEqual(['b', 'c']);
  });

  it('keep a flat layer flat under hills, and let a soil follow them', () => {
    const hills = (x, y) => 60 + 20 * Math.sin(x / 90) * Math.cos(y / 120);
    const holes = scattered(30, (x, y) => layered(x, y, [0, 2, hills(x, y) - 20, hills(x, y)], hills(x, y)));
    const grid = { first: [0, 0], step: [10, 10], count: [101, 101] };
    const values = Array.from({ length: 101 * 101 }, (_, cell) =>
      hills(10 * (cell % 101), 10 * Math.floor(cell / 101)),
    );
    const model = horizons(holes, { ground: { grid, values } });
    expect(model.fits.map(({ conformity }) => conformity)).toEqual([1, 0]);
    const { ground, bases, thicknesses } = model.surfaces({ x: [300, 555], y: [400, 615] });
    expectClose(ground, [hills(300, 400), hills(555, 615)], 0.002);
    expectClose([...thicknesses[0], ...bases[1]], [2, 2, 20, 20], 0.03);
  });

  it('find a buried valley from holes that end in it, with honest deviations', () => {
    const depthAt = (x, y) => 20 + 25 * Math.exp(-(((x - 500) / 200) ** 2)) + 4 * Math.sin(y / 70) * Math.cos(x / 110);
    const holes = scattered(70, (x, y, uniform) => {
      const end = 15 + 30 * uniform();
      return layered(x, y, end > depthAt(x, y) ? [0, depthAt(x, y), end] : [0, end]);
    });
    const scoresOf = (some) => {
      const { bases, baseDeviations } = horizons(some, { extrapolate: true }).surfaces(PLAN);
      const errors = [...bases[0]].map(
        (base, cell) => base + depthAt(100 + 100 * (cell % 9), 100 + 100 * Math.floor(cell / 9)),
      );
      return {
        rmse: Math.hypot(...errors) / 9,
        covered: errors.filter((error, cell) => Math.abs(error) < 2 * baseDeviations[0][cell]).length / 81,
      };
    };
    const [all, contactsOnly] = [holes, holes.filter(({ intervals }) => intervals.length > 1)].map(scoresOf);
    expect(all.rmse).toBeLessThan(0.7 * contactsOnly.rmse);
    expect(all.covered).toBeGreaterThan(0.8);
  });

  it('give a lone bound the mean and deviation of a normal distribution that is cut off there', () => {
    const holes = [
      layered(0, 0, [0, 10, 30]),
      layered(300, 0, [0, 14, 30]),
      layered(0, 300, [0, 9, 30]),
      layered(200, 250, [0, 13]),
    ];
    const model = horizons(holes);
    const [surface] = model.state.surfaces;
    const errors = surface.errors.map((error, i) => (i === 3 ? 1e12 : error));
    const without = loadModel({ ...model, state: { ...model.state, surfaces: [{ ...surface, errors }] } });
    const [free, bounded] = [without, model]
      .map((each) => each.surfaces({ x: [200], y: [250] }))
      .map(({ bases, baseDeviations }) => [bases[0][0], baseDeviations[0][0]]);
    const levels = Array.from({ length: 20_000 }, (_, k) => -13 - ((k + 0.5) * free[1]) / 2000);
    const moment = (power) =>
      levels.reduce((sum, level) => sum + level ** power * Math.exp(-0.5 * ((level - free[0]) / free[1]) ** 2), 0);
    const mean = moment(1) / moment(0);
    expectClose(bounded, [mean, Math.sqrt(moment(2) / moment(0) - mean * mean)], 1e-3);
  });

  it('find the order from holes that each show a part, and name those that break it', () => {
    const hole = (x, ...units) => ({
      x,
      y: x * x,
      intervals: units.map((unit, k) => ({ top: 5 * k, bottom: 5 * k + 5, unit })),
    });
    const holes = [
      hole(0, 'till', 'crag'),
      hole(1, 'crag', 'chalk'),
      hole(2, 'till', 'chalk'),
      hole(3, 'till', 'crag', 'till', 'chalk'),
    ];
    expect(horizons(holes)).toMatchObject({
      units: ['till', 'crag', 'chalk'],
      warnings: [{ code: 'units-out-of-order', rows: [3] }],
    });
    expectError(() => horizons(holes, { order: ['till', 'chalk'] }), 'invalid-option', /each of these once/);
    expectError(() => horizons([hole(0, 'till'), hole(1, 'till')]), 'too-few-samples', /1 different name/);
  });

  it('give a place the same bits alone and among others', () => {
    const model = horizons(scattered(120, (x, y, uniform) => layered(x, y, [0, 5 + uniform(), 9])));
    expect(model.surfaces({ x: [500], y: [700] }).bases[0][0]).toBe(model.surfaces(PLAN).bases[0][58]);
  });
});

describe('bedrock', () => {
  const KINDS = {
    s: { conductive: true },
    c: { conductive: false },
    r: { conductive: null, rock: true },
    '?': { conductive: null },
  };
  /** Each letter is a meter of sand, clay, rock or unknown. */
  const logged = (x, letters) => ({
    x,
    y: (x * x) % 170,
    ground: 0,
    intervals: [...letters].map((kind, top) => ({ top, bottom: top + 1, ...KINDS[kind] })),
  });

  it.each([
    ['sscrrr', 3],
    ['ssrrrcrrr', 2],
    ['srcccrr', 5],
    ['crrrsrr', 5],
    ['??rrr', 2],
    ['rrrr', 0],
  ])('starts in %s at %i', (letters, depth) => {
    const holes = [logged(0, letters), logged(100, 'ccssrr'), logged(200, 'cssssr')];
    expectClose(stratigraphy(holes).bedrock({ x: [0], y: [0] }).depth, [depth], 1e-6);
  });

  it('is not a boulder in clay', () => {
    const model = stratigraphy([logged(0, 'ssrccc'), logged(100, 'sscccc')]);
    expect(model.hasBedrock).toBe(false);
    expectError(() => model.bedrock({ x: [0], y: [0] }), 'invalid-data', /No hole ends in rock/);
  });

  describe('under sand', () => {
    const holes = [
      logged(0, 'sssssrrrrr'),
      logged(100, 'ssssrrrrrr'),
      logged(200, 'ssssssss'),
      logged(300, 'sssssrrrrr'),
    ];

    it('lies deeper than a hole that ends above it, whose sand stays sand', () => {
      const model = stratigraphy(holes);
      expect(model.bedrock(collars(holes)).depth[2]).toBeGreaterThan(8);
      expect(model.at([holes[2].x, holes[2].y, -7.8])).toMatchObject({
        estimate: expect.closeTo(1, 6),
        rock: expect.closeTo(0, 6),
      });
    });

    it.each(['kernel', 'nmp', 'npp-2'])('takes the place of the sediment under %s', (name) => {
      // So deep that the ground does not cut off the bedrock's distribution.
      const deep = [25, 24, 27, 25].map((depth, i) => logged(100 * i, 's'.repeat(depth).padEnd(40, 'r')));
      const model = stratigraphy(deep, { model: name, holeRange: 0 });
      const { elevation, deviation } = model.bedrock({ x: [50], y: [60] });
      const z = [1, 0, -1].map((score) => elevation[0] + score * deviation[0]);
      const { estimate, rock } = model.predict({ x: [50, 50, 50], y: [60, 60, 60], z });
      expectClose([...estimate, ...rock], [0.8413, 0.5, 0.1587, 0.1587, 0.5, 0.8413], 0.002);
    });

    it('has a conductivity of its own in cells, which may be of any height', () => {
      const cells = { x: [0, 0], y: [0, 0], top: [-3, -6], bottom: [-7, -9] };
      const conductivity = { conductive: 16, nonconductive: 3, rock: 1, horizontalPower: 0.5, verticalPower: 0 };
      const found = stratigraphy(holes, { step: 0.25 }).cells(cells, { conductivity });
      expectClose(
        [...found.rock, ...found.horizontalConductivity, ...found.verticalConductivity],
        [0.5, 1, 6.25, 1, 4, 1],
        1e-6,
      );
    });
  });
});

describe('near a hole', () => {
  const holes = markovLogs(30, { opening: () => 0.1, closing: () => 0.1 });
  const [{ x, y, intervals }] = holes;
  const { top, bottom, conductive } = intervals.reduce((a, b) => (b.bottom - b.top > a.bottom - a.top ? b : a));
  const z = -(top + bottom) / 2;

  it('the probability turns into its log, though the holes are too far apart to agree', () => {
    const model = stratigraphy(holes, { extrapolate: true });
    const misses = [0, 0.05, 0.5].map((share) =>
      Math.abs(model.at([x + share * model.settings.holeRange, y, z]).estimate - conductive),
    );
    expect(misses[0]).toBeLessThan(1e-9);
    expect(misses[1]).toBeLessThan(0.1);
    expect(misses[2]).toBeGreaterThan(0.2);
    expect(model.settings.shrinkage).toBeGreaterThan(0.5);
  });

  it('it does so as simple kriging would under an exponential covariance', () => {
    const [smooth, near] = [0, 3].map(
      (holeRange) => stratigraphy(holes, { holeRange, extrapolate: true }).at([x + 1, y, z]).estimate,
    );
    expectClose([near], [smooth + Math.exp(-1) * (conductive - smooth)], 1e-9);
  });

  it('holes that agree are hardly shrunk', () => {
    expect(stratigraphy(aquitardSite()).settings.shrinkage).toBeLessThan(0.2);
  });
});

describe('the horizontal weights of Lall and Ali', () => {
  const settings = { horizontalBandwidth: 100, bandwidth: 1, siteWeight: 1e-12 };
  const holesAt = (places) => places.map(([x, y], i) => alternating(x, y, [0, 10], i === 0));

  it("may follow the collars' covariance", () => {
    // Its axes run along the diagonals, and are as 2 to 1.
    const holes = holesAt([
      [100, 100],
      [-100, -100],
      [50, -50],
      [-50, 50],
    ]);
    const weights = holes.map(({ x, y }) => Math.exp(-((x - 30 + y) ** 2 + 4 * (x - 30 - y) ** 2) / (4 * 100 ** 2)));
    const { estimate } = stratigraphy(holes, { ...settings, oriented: true }).at([30, 0, -5]);
    expectClose([estimate], [weights[0] / weights.reduce((a, b) => a + b)], 1e-9);
  });

  it('may give a cluster of holes only the weight of its area', () => {
    const holes = holesAt([
      [0, 0],
      [98, 0],
      [99, 0],
      [100, 0],
    ]);
    const options = { ...settings, horizontalBandwidth: 1e9 };
    const shares = [false, true].map(
      (tessellation) => stratigraphy(holes, { ...options, tessellation }).at([50, 0, -5]).estimate,
    );
    expectClose(shares, [0.25, 0.49], 0.02);
  });

  it('without the ridge, loess is exact for a plane', () => {
    const holes = scattered(12, (x, y) => ({
      x,
      y,
      intervals: [{ top: 0, bottom: 10, conductive: true, fraction: x / 1000 }],
    }));
    const [plain, ridged] = [0, undefined].map(
      (ridge) =>
        stratigraphy(holes, { model: 'npp-2', span: 0.8, verticalRatio: 0.1, ridge }).at([200, 500, -5]).estimate,
    );
    expectClose([plain], [0.2], 1e-6);
    expect(Math.abs(ridged - 0.2)).toBeGreaterThan(0.005);
  });
});

it('a ground raster is the ground, while the logs keep their elevations', () => {
  const holes = [
    alternating(0, 0, [0, 4, 20], true, 50),
    alternating(100, 100, [0, 4, 20], true, null),
    alternating(300, 0, [0, 4, 20], true, 50),
  ];
  const ground = { grid: { first: [0, 0], step: [100, 100], count: [2, 2] }, values: [55, 60, 65, 70] };
  const model = stratigraphy(holes, { ground });
  expect([...model.ground({ x: [50, 300], y: [25, 0] })]).toEqual([60, 50]);
  expectClose(
    model.predict({ x: [0, 0, 100, 100], y: [0, 0, 100, 100], z: [47, 45, 67, 65] }).estimate,
    [1, 0, 1, 0],
    1e-6,
  );
  expect(warningCodes(model)).toEqual(['ground-outside', 'ground-differs']);
});
