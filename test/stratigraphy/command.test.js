import { readFileSync } from 'node:fs';
import { polygonContains } from 'd3-polygon';
import { describe, expect, it } from 'vitest';
import { compareLoess, facies, horizons, loess, stratigraphy } from '../../src/index.js';
import { formatCsv, readLogs } from '../../src/io/index.js';
import { logFencePanel, logFigure, logPlanPanel, logReport, logSectionPanel } from '../../src/plot/index.js';
import { logSurfacePanel, mPlotPanel, renderSvg } from '../../src/plot/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { syntheticSamples } from '../support/random.js';
import { alternating, aquitardSite } from './synthetic.js';

const example = (name) => readFileSync(new URL(`../../examples/data/synthetic-${name}.csv`, import.meta.url), 'utf8');
/** Base64 can spell anything. */
const withoutImages = (markup) => markup.replace(/base64,[^"]*/g, '');
const folder = scratch();
for (const name of ['intervals', 'collars']) folder.write(`${name}.csv`, example(name));
const LOGS = 'logs intervals.csv --collars collars.csv';
const { holes } = await readLogs(example('intervals'), { collars: example('collars') });
const model = stratigraphy(holes);

describe('aquifold logs', () => {
  it("prints the library's probabilities and the classing, and saves a model that predict takes", () => {
    folder.write('at.csv', 'x,y,z\n500,400,85\n800,100,85\n');
    const { stdout, stderr } = folder.run(`${LOGS} --at at.csv --save site.model`);
    expect(columnsOf(stdout).estimate).toEqual(model.predict({ x: [500, 800], y: [400, 100], z: [85, 85] }).estimate);
    expect(stderr).toMatch(
      /Not conductive:[^]*clay +Firm sandy CLAY[^]*Unknown:\n +16\.10 m +topsoil[^]*16\.1 m left unclassed/,
    );
    expect(folder.run('predict site.model --at at.csv').stdout).toBe(stdout);
  });

  it('writes the fraction and conductivities of cells', () => {
    const cells = columnsOf(
      folder.run(`${LOGS} --extent 100,100,70,900,700,90 --grid 2x2x2 --conductivity 20,0.001`).stdout,
    );
    const grid = { first: [300, 250, 75], step: [400, 300, 10], count: [2, 2, 2] };
    const expected = model.cells(grid, { conductivity: { conductive: 20, nonconductive: 0.001 } });
    expect(cells).toMatchObject({
      fraction: expected.fraction,
      kh: expected.horizontalConductivity,
      kv: expected.verticalConductivity,
    });
  });

  it('finds the window where the synthetic channel runs', () => {
    folder.write('places.csv', 'x,y\n250,330\n850,80\n');
    const { window } = columnsOf(folder.run(`${LOGS} --between 12,22 --at places.csv`).stdout);
    expect(window[0]).toBeGreaterThan(0.7);
    expect(window[1]).toBeLessThan(0.05);
  });

  it('writes random logs that it can read back', async () => {
    const { stdout, stderr } = folder.run(`${LOGS} --profile 850,80 --realizations 3 --brief`);
    expect(stderr).toMatch(/base of conductive material at a depth of/);
    const classesOf = (logs) => logs.map(({ intervals }) => intervals.map(({ conductive }) => conductive));
    expect(classesOf((await readLogs(stdout)).holes)).toEqual(
      classesOf(model.randomProfiles({ x: 850, y: 80 }, { realizations: 3 })),
    );
  });

  it("validates, and reports with users' text kept as text", () => {
    folder.write('marked.csv', example('intervals').replace('TOPSOIL', '<script>TOPSOIL</script>'));
    folder.write('words.csv', 'mudstone,unknown\n');
    const line =
      'logs marked.csv --collars collars.csv --class-table words.csv --validate --json --no-compare --folds 3 --elevations 80 -o site.html';
    const summary = JSON.parse(folder.run(line).stdout);
    expect(summary).toMatchObject({ holes: 40, folds: 3, thickness: { unclassed: 85.9 } });
    expect(summary.brier).toBeLessThan(summary.baselineBrier);
    const report = folder.read('site.html', 'utf8');
    for (const part of [
      'Section A–A′',
      'Fence diagram',
      'Elevation 80 m',
      'Logs and smoothed profiles',
      'BH40',
      'Brier score',
      '&lt;script&gt;TOPSOIL',
    ])
      expect(report).toContain(part);
    expect(report).not.toMatch(/Windows between|unsorted-rows|short-hole/);
    expect(withoutImages(report).match(/.{0,60}(<script|NaN).{0,60}/)?.[0]).toBeUndefined();
  }, 30_000);

  it.each([
    ['--cell 10 -o site.html', /--cell needs a file for its numbers/],
    ['--span 0.1', /span goes with model npp-1 or npp-2/],
    ['--description top', /names a known soil/],
  ])('refuses %s', (flags, message) => {
    expect(folder.run(`${LOGS} ${flags}`, { status: 2 }).stderr).toMatch(message);
  });
});

describe('aquifold logs, on three layers of which the middle one is missing in the east', async () => {
  const rows = aquitardSite(12).flatMap(({ x, y, ground, intervals }, hole) =>
    intervals.map(({ top, bottom, conductive }, k, { length }) => [
      `W${hole}`,
      x,
      y,
      ground,
      top,
      bottom,
      conductive ? 'sand' : 'clay',
      ['Upper', 'Middle', 'Lower'][length > 1 ? k : 2],
    ]),
  );
  const text = ['hole,x,y,ground,top,bottom,soil,layer', ...rows].join('\n');
  folder.write('layers.csv', text);
  folder.write('names.csv', text.replace(/,(soil|sand|clay),/g, ',').replace('layer', 'formation'));
  folder.write('plan.csv', 'x,y\n300,500\n');
  folder.write('points.csv', 'x,y,z\n300,500,85\n500,500,75\n');
  const points = { x: [300, 500], y: [500, 500], z: [85, 75] };
  const logs = (await readLogs(text, { facies: 'layer', units: 'layer' })).holes;
  const box = '--extent 200,300,75,800,700,95 --grid 6x4x10';
  const grid = { first: [250, 350, 76], step: [100, 100, 2], count: [6, 4, 10] };

  it('--units gives surfaces on a plan and units at depth, also unasked for names that are no soils', () => {
    const { bases, thicknessDeviations } = horizons(logs).surfaces({ x: [300], y: [500] });
    const { stdout, stderr } = folder.run('logs names.csv --at plan.csv');
    expect(columnsOf(stdout)).toMatchObject({ base_Middle: bases[1], thickness_sd_Upper: thicknessDeviations[0] });
    expect(stderr).toMatch(/as with --units formation[^]*Units, from the top: Upper, Middle, Lower/);
    expect(folder.run('logs layers.csv --units layer --at points.csv').stdout).toMatch(
      /^x,y,z,class,.*\n300,500,85,Middle,.*\n500,500,75,Lower,/,
    );
  });

  it('--ground takes a raster', () => {
    folder.write('dem.asc', 'ncols 2\nnrows 2\nxllcorner -500\nyllcorner -500\ncellsize 1000\n100 110\n100 110\n');
    expect([
      ...columnsOf(folder.run('logs layers.csv --units layer --ground dem.asc --at plan.csv').stdout).ground,
    ]).toEqual([103]);
  });

  it('--facies gives a probability for each class, as does its saved model', () => {
    const { stdout } = folder.run('logs layers.csv --facies layer --at points.csv --save f.model');
    expect(columnsOf(stdout).p_Middle).toEqual(facies(logs).predict(points).probabilities[1]);
    expect(folder.run('predict f.model --at points.csv --probabilities').stdout).toBe(stdout);
  });

  it("--realizations gives the library's fields", () => {
    const { stdout } = folder.run(`logs layers.csv ${box} --realizations 2 --seed 3`);
    expect(stdout).toMatch(/^x,y,z,r1,r2\n/);
    expect(columnsOf(stdout).r2).toEqual(stratigraphy(logs).simulate(grid, { seed: 3 }).realization(1));
  });

  it("--screen and --between give the library's connections", () => {
    const screens = [8, 22].map((top) => ({ x: 300, y: 500, top, bottom: top + 2 }));
    const expected = stratigraphy(logs).connectivity(grid, {
      screens,
      aquitard: { top: 9, bottom: 22 },
      realizations: 20,
    });
    const line = `logs layers.csv ${box} --realizations 20 --screen 300,500,8,10 --screen 300,500,22,24 --between 9,22 --json -o paths.csv`;
    expect(JSON.parse(folder.run(line).stdout)).toMatchObject({
      connections: [{ chance: expected.screens[0][1] }],
      anyPath: expected.anyPath,
    });
    expect(columnsOf(folder.read('paths.csv', 'utf8')).path).toEqual(expected.path);
  });

  it('every model has its report, and pictures of its surfaces and realizations', () => {
    const [classes, units] = [facies(logs), horizons(logs)].map((own) => ({ holes: logs, model: own }));
    const titlesOf = (site) =>
      logReport({ ...site, depths: [15], realizations: site === classes ? { count: 1 } : undefined }).sections.map(
        ({ title }) => title,
      );
    expect(titlesOf(classes)).toEqual([
      'Summary',
      'Fence diagram',
      'Sections',
      'Realizations',
      'Plans',
      'Transitions',
      'Logs',
      'Holes',
      'Settings',
    ]);
    expect(titlesOf(units)).toEqual(['Summary', 'Fence diagram', 'Sections', 'Surfaces', 'Plans', 'Logs', 'Holes']);
    const [{ grid: plan, values }] = logSurfacePanel(units, { surface: 'Middle', show: 'thickness' }).layers;
    expect(values).toEqual(units.model.surfaces(plan).thicknesses[1]);
  }, 30_000);
});

it('aquifold estimate --method loess gives what loess does', () => {
  const { values, ...points } = syntheticSamples(50);
  folder.write('samples.csv', formatCsv({ ...points, value: values }));
  const { stdout } = folder.run('estimate samples.csv --method loess --span 0.4 --degree 1 --at samples.csv');
  const { estimate, variance } = loess({ ...points, values }, { span: 0.4, degree: 1 }).predict(points);
  expect(columnsOf(stdout)).toMatchObject({ estimate, variance });
});

describe('pictures', () => {
  const layerOf = (panel, type) => panel.layers.find((layer) => layer.type === type);

  it('a section shows the model under its bends, with distances in the vertical unit', () => {
    const line = { from: [100, 100], via: [[400, 500]], to: [900, 500] };
    const { grid, values } = layerOf(
      logSectionPanel({ holes, model, unit: 'ft', horizontalUnit: 'm' }, line),
      'raster',
    );
    expect(grid.step[0] * (grid.count[0] - 1)).toBeCloseTo(1000 / 0.3048, 6);
    const z = [grid.first[1] + 60 * grid.step[1]];
    expect(values[61 * grid.count[0] - 1]).toBeCloseTo(model.predict({ x: [900], y: [500], z }).estimate[0], 9);
  });

  it('logs have the colors of their soils, and none covers another', () => {
    const bars = logSectionPanel({ holes, model }, { from: [0, 400], to: [1000, 400], corridor: 1000 }).layers.filter(
      ({ type }) => type === 'intervals',
    );
    expect(bars.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Fill or topsoil', 'Gravel', 'Sand', 'Clay', 'Rock']),
    );
    const places = [...new Set(bars.flatMap(({ x }) => x))].sort((a, b) => a - b);
    expect(Math.min(...places.slice(1).map((x, i) => x - places[i]))).toBeGreaterThanOrEqual(16);
  });

  it('the nearer fence hides the farther one', () => {
    const some = [0, 100].flatMap((y) => [0, 100].map((x) => alternating(x, y, [0, 10], y === 0)));
    const site = { holes: some, model: stratigraphy(some, { horizontalBandwidth: 20, siteWeight: 1e-9 }) };
    const sections = [0, 100].map((y) => ({ from: [0, y], to: [100, y] }));
    const seen = (azimuth) =>
      layerOf(logFencePanel(site, { sections, azimuth, tilt: 0 }), 'raster').values.filter(Number.isFinite);
    const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;
    expect([seen(0), seen(180)].map(meanOf)).toEqual([expect.closeTo(1, 2), expect.closeTo(0, 2)]);
  });

  it('a plan by depth follows the ground', () => {
    const { grid, values } = layerOf(logPlanPanel({ holes, model }, { depth: 25 }), 'raster');
    const corner = { x: [grid.first[0]], y: [grid.first[1]] };
    expect(values[0]).toBe(model.predict({ ...corner, z: [model.ground(corner)[0] - 25] }).estimate[0]);
  });

  describe('with deep holes in the west and shallow ones in the east', () => {
    const some = [0, 100, 200, 300, 400, 500, 600, 700].flatMap((x) =>
      [0, 100].map((y) => alternating(x, y, x < 300 ? [0, 4, 20] : [0, 4, 6], true)),
    );
    const site = { holes: some, model: stratigraphy(some) };
    const grayAt = (panel, place) => {
      const shade = panel.layers.find(({ label }) => label?.startsWith('No log this deep'));
      const ring = shade?.x.map((x, i) => [x, shade.y[i]]).filter(([x]) => !Number.isNaN(x));
      return shade !== undefined && polygonContains(ring, place);
    };

    it('plans and sections are gray only where no log nearby is deep enough', () => {
      const [shallow, deep] = [3, 10].map((depth) => logPlanPanel(site, { depth }));
      expect([grayAt(shallow, [600, 50]), grayAt(deep, [350, 50]), grayAt(deep, [400, 50])]).toEqual([
        false,
        false,
        true,
      ]);
      const section = logSectionPanel(site, { from: [700, 50], to: [0, 50] });
      expect(section.subtitle).toMatch(/^From east to west/);
      expect([grayAt(section, [100, -5]), grayAt(section, [100, -7]), grayAt(section, [600, -7])]).toEqual([
        false,
        true,
        false,
      ]);
    });

    it("the map of windows shows each hole's own answer", () => {
      const { blocks } = logReport({ ...site, between: [5, 10] }).sections.find(({ title }) => /^Windows/.test(title));
      const counts = ({ layers }) =>
        layers
          .filter(({ type }) => type === 'points')
          .slice(1)
          .map(({ x }) => x.length);
      // No hole has a window. The ten that end at 6 cannot tell whether there is any sand.
      expect(blocks[0].figure.panels.map(counts)).toEqual([[16], [10, 6]]);
    });
  });

  it.each([
    ['spread out', aquitardSite(12), 2],
    ['along a bend', aquitardSite(30).map((hole) => ({ ...hole, y: (hole.x * hole.x) / 2000 })), 1],
    ['in a pair', [0, 1].map((y) => alternating(0, y, [0, 1, 2], true)), 1],
    ['at one place', [1, 2].map((depth) => alternating(0, 0, [0, depth, 3], true)), 0],
  ])('holes %s get their sections', (_, some, sections) => {
    const figure = logFigure({ holes: some, model: stratigraphy(some) });
    expect(figure.panels.filter(({ title }) => title.startsWith('Section'))).toHaveLength(sections);
    expect(withoutImages(renderSvg(figure))).not.toContain('NaN');
  });

  it('the M plot has a point for each fit', () => {
    const comparison = compareLoess(syntheticSamples(80), { degrees: [2] });
    const panel = mPlotPanel(comparison);
    expect(layerOf(panel, 'points').y).toEqual(comparison.fits.map(({ m }) => m));
    expect(renderSvg({ panels: [panel] })).toContain('Equivalent parameters');
  });
});
