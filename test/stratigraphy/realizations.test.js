import { describe, expect, it } from 'vitest';
import { facies, stratigraphy } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { alternating, aquitardSite, chainLogs, markovLogs } from './synthetic.js';

const GRID = { first: [12.5, 12.5, -49.75], step: [25, 25, 0.5], count: [40, 40, 100] };
const columnOf = ({ first, step, count }, { x, y }) =>
  Math.round((x - first[0]) / step[0]) + count[0] * Math.round((y - first[1]) / step[1]);
const cellsOf = (field, { count }, column) =>
  Array.from({ length: count[2] }, (_, layer) => field[column + layer * count[0] * count[1]]);
const allColumns = (field, grid) =>
  Array.from({ length: grid.count[0] * grid.count[1] }, (_, column) => cellsOf(field, grid, column));

const oneToACell = (holes) =>
  holes.filter((hole, i) => holes.findIndex((other) => columnOf(GRID, other) === columnOf(GRID, hole)) === i);

/** A log's class at the center of each of the grid's layers. */
const sampled = ({ ground = 0, intervals }, { first, step, count }, codeOf = ({ conductive }) => Number(conductive)) =>
  Array.from({ length: count[2] }, (_, layer) => {
    const depth = ground - first[2] - layer * step[2];
    const found = intervals.find(({ top, bottom }) => top <= depth && depth < bottom);
    return found ? codeOf(found) : NaN;
  });

/** Each class's share of the columns, and its mean run in cells. */
function statisticsOf(columns, classes = 2) {
  const count = (test) => columns.reduce((sum, cells) => sum + cells.filter(test).length, 0);
  const cells = Array.from({ length: classes }, (_, code) => count((own) => own === code));
  return {
    shares: cells.map((own) => own / count((code) => code >= 0)),
    runs: cells.map((own, code) => own / count((each, i, all) => each === code && all[i - 1] !== code)),
  };
}

function expectLikeLogs(simulated, logged, classes) {
  const [found, wanted] = [simulated, logged].map((columns) => statisticsOf(columns, classes));
  found.shares.forEach((share, code) => expect(Math.abs(share - wanted.shares[code])).toBeLessThan(0.03));
  expectClose(
    found.runs.map((run, code) => run / wanted.runs[code]),
    found.runs.map(() => 1),
    0.1,
  );
}

describe('realizations of conductive material', () => {
  const holes = oneToACell(markovLogs(40, { opening: () => 0.1, closing: () => 0.25, start: 0.3, seed: 4 }));
  const model = stratigraphy(holes, { extrapolate: true });
  const simulation = model.simulate(GRID, { range: 150 });
  const field = simulation.realization(0);

  it('honor every log, with its proportions and mean thicknesses', () => {
    expect(simulation.warnings).toEqual([]);
    const logged = holes.map((hole) => sampled(hole, GRID));
    holes.forEach((hole, i) => expect(cellsOf(field, GRID, columnOf(GRID, hole))).toEqual(logged[i]));
    expectLikeLogs(allColumns(field, GRID), logged);
  });

  it('lead smoothly away from a log, which is not merely written over them', () => {
    const [hole] = holes;
    const z = Array.from({ length: 100 }, (_, layer) => GRID.first[2] + layer / 2).slice(60);
    const agreement = (away) => {
      const near = model.simulate({ x: z.map(() => hole.x + away), y: z.map(() => hole.y), z }, { range: 150 });
      const logged = sampled(hole, GRID).slice(60);
      return (
        [0, 1, 2, 3, 4].flatMap((index) => [...near.realization(index)].filter((code, i) => code === logged[i]))
          .length / 200
      );
    };
    expect([agreement(0), agreement(0.05) > 0.93, agreement(5000) < 0.8]).toEqual([1, true, true]);
  });

  it('depend only on the seed and their index', () => {
    expect(model.simulate(GRID, { range: 150 }).realization(0)).toEqual(field);
    expect(simulation.realization(1)).not.toEqual(field);
    expect(model.simulate(GRID, { range: 150, seed: 2 }).realization(0)).not.toEqual(field);
  });

  it('give back their range when holes are drilled in them, and say when holes cannot tell it', () => {
    const truth = model.simulate(GRID, { range: 500 }).realization(0);
    const drilled = Array.from({ length: 70 }, (_, k) => {
      const column = (613 * k + 7 * k * k) % 1600;
      const intervals = cellsOf(truth, GRID, column).map((code, layer) => ({
        top: 49.5 - layer / 2,
        bottom: 50 - layer / 2,
        conductive: code === 1,
      }));
      return { x: 12.5 + 25 * (column % 40), y: 12.5 + 25 * Math.floor(column / 40), intervals };
    });
    const corner = { ...GRID, count: [2, 2, 100] };
    const { range } = stratigraphy(drilled, { extrapolate: true }).simulate(corner);
    expect(range > 250 && range < 750).toBe(true);
    expect(warningCodes(model.simulate({ x: [], y: [], z: [] }))).toEqual(['range-unresolved']);
  });

  it('keep an aquitard in one piece under uneven ground, by depth or by elevation', () => {
    const site = aquitardSite(30, 2);
    const grid = { first: [25, 25, 70.25], step: [50, 50, 0.5], count: [20, 20, 72] };
    for (const datum of ['elevation', 'depth']) {
      const own = stratigraphy(site, { datum, extrapolate: true }).simulate(grid).realization(0);
      const alone = site.filter((hole) =>
        site.every((other) => other === hole || columnOf(grid, other) !== columnOf(grid, hole)),
      );
      for (const hole of alone)
        expect(cellsOf(own, grid, columnOf(grid, hole)).slice(0, 50)).toEqual(sampled(hole, grid).slice(0, 50));
      expect(statisticsOf(allColumns(own, grid)).runs[0]).toBeGreaterThan(16);
    }
  });

  it('stop at the bedrock, as often as the model says', () => {
    const logs = [
      [0, 0, 10],
      [300, 0, 16],
      [0, 300, 7],
      [300, 300, 13],
    ].map(([x, y, depth]) => ({
      x,
      y,
      intervals: [
        { top: 0, bottom: depth, conductive: true },
        { top: depth, bottom: 25, conductive: null, rock: true },
      ],
    }));
    const fitted = stratigraphy(logs);
    const targets = { x: [150, 150, 0, 0], y: [150, 150, 0, 0], z: [-9.5, -13, -9.8, -10.2] };
    const drawn = fitted.simulate(targets);
    const fields = Array.from({ length: 200 }, (_, index) => drawn.realization(index));
    expectClose(
      targets.z.map((_, i) => fields.reduce((sum, own) => sum + own[i], 0) / 200),
      fitted.predict(targets).estimate,
      0.11,
    );
  });

  it('refuse what is too large at once', () => {
    expectError(() => model.simulate({ ...GRID, count: [1000, 1000, 100] }), 'too-large', /limit is 20,000,000/);
    expectError(
      () => model.simulate({ ...GRID, step: [25, 25, 1e-5], count: [2, 2, 2] }),
      'too-large',
      /thicker cells/,
    );
  });
});

it('realizations of four facies honor the logs, with their proportions and mean thicknesses', () => {
  const embedded = [
    [0, 0.5, 0.3, 0.2],
    [0.6, 0, 0.3, 0.1],
    [0.5, 0.4, 0, 0.1],
    [0.6, 0.2, 0.2, 0],
  ];
  const holes = oneToACell(chainLogs(40, { thicknesses: [5, 3, 4, 1.5], embedded, depth: 50, seed: 4 }));
  const field = facies(holes, { extrapolate: true }).simulate(GRID, { range: 100 }).realization(0);
  const logged = holes.map((hole) => sampled(hole, GRID, (interval) => 'abcd'.indexOf(interval.facies)));
  expect(holes.map((hole) => cellsOf(field, GRID, columnOf(GRID, hole)))).toEqual(logged);
  expectLikeLogs(allColumns(field, GRID), logged, 4);
});

describe('connectivity', () => {
  /** A hole in every cell of a section, so that nothing is left to chance. # is clay, and each row is a meter. */
  function sectionOf(...rows) {
    const holes = [...rows[0]].map((_, x) => ({
      x,
      y: 0,
      intervals: rows.map((row, top) => ({ top, bottom: top + 1, conductive: row[x] !== '#' })),
    }));
    return [
      stratigraphy(holes),
      { first: [0, 0, 0.5 - rows.length], step: [1, 1, 1], count: [rows[0].length, 1, rows.length] },
    ];
  }
  const screen = (x, top, bottom = top + 1) => ({ x, y: 0, top, bottom });

  it('follows a path that steps sideways, but not one across a corner', () => {
    const [model, grid] = sectionOf('......', '.##.#.', '..#.##', '#.##.#', '......');
    const found = model.connectivity(grid, { aquitard: { top: 1, bottom: 4 }, realizations: 2 });
    expect([...found.path, found.anyPath]).toEqual([1, 0, 0, 0, 0, 0, 1]);
    expect(
      Math.max(...model.between({ first: [0, 0], step: [1, 1], count: [6, 1] }, { top: 1, bottom: 4 }).window),
    ).toBeLessThan(1e-6);
  });

  it('joins screens that meet one body', () => {
    const [model, grid] = sectionOf('..#.', '#.#.', '#..#');
    const screens = [screen(0, 0), screen(2, 1, 3), screen(3, 0, 2), screen(0, 2)];
    expect(model.connectivity(grid, { screens, realizations: 2 }).screens).toEqual([
      [1, 1, 0, 0],
      [1, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 0],
    ]);
    expectError(() => model.connectivity(grid, { screens: [screen(9, 0)] }), 'invalid-data', /screen at \(9, 0\)/);
    expectError(
      () => model.connectivity(grid, { aquitard: { top: 1, bottom: 9 } }),
      'invalid-data',
      /from 1 to 9 deep/,
    );
  });

  it('is the share of the same realizations in which a row of cells is unbroken', () => {
    const holes = [0, 8, 30, 40].map((x, i) => alternating(x, 0, [0, 2, 4], i < 2));
    const model = stratigraphy(holes);
    const grid = { first: [0, 0, -1], step: [1, 1, 2], count: [9, 1, 1] };
    const options = { seed: 5, range: 30 };
    const simulation = model.simulate(grid, options);
    const unbroken = Array.from({ length: 60 }, (_, index) => simulation.realization(index)).filter(
      (cells) => !cells.includes(0),
    ).length;
    expect(unbroken > 5 && unbroken < 55).toBe(true);
    expect(
      model.connectivity(grid, { ...options, screens: [screen(0, 0, 2), screen(8, 0, 2)], realizations: 60 })
        .screens[0][1],
    ).toBe(unbroken / 60);
  });
});
