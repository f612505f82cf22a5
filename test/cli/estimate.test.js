// The command gives the library's own numbers, to the bit.
import { describe, expect, test } from 'vitest';
import { fitVariogram, formatVariogram, gridAround, idw, kriging, sampleVariogram } from '../../src/index.js';
import { formatCsv, readRaster } from '../../src/io/index.js';
import { encoded, plane, planeResults } from '../io/helpers.js';
import { expectClose } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { columnsOf, scratch } from './command.js';

const { run, read, write } = scratch();
const samples = syntheticSamples(40);
const targets = scatter(6, { seed: 2 });
const level = ({ x, y }) => x.map((east, i) => (east * y[i]) / 100);
const noise = samples.x.map((_, i) => (i % 3) / 100);
const variogram = 'nugget(0.05)+spherical(sill=1,range=60)';
write(
  'wells.csv',
  formatCsv({ Easting: samples.x, Northing: samples.y, head: samples.values, level: level(samples), noise }),
);
write('sites.csv', formatCsv({ level: level(targets), y: targets.y, x: targets.x }));
const ESTIMATE = `estimate wells.csv --value head --variogram ${variogram}`;
const printed = (line, options) => columnsOf(run(line, options).stdout);
const bandsOf = ({ estimate, variance }) => ({ estimate, variance });

describe('estimate', () => {
  test('fits, says what it chose, and prints x,y,estimate,variance', () => {
    const { stdout, stderr } = run('estimate - --value HEAD --at sites.csv', { input: read('wells.csv') });
    const model = kriging(samples, { transform: 'auto' });
    expect(stdout).toMatch(/^x,y,estimate,variance\n/);
    expect(columnsOf(stdout)).toEqual({ ...targets, ...bandsOf(model.predict(targets)) });
    expect(stderr).toContain('standard input: 40 rows; x = Easting, y = Northing, value = head');
    expect(stderr).toContain(`Variogram: ${formatVariogram(model.variogram, { digits: 6 })}\n`);
  });

  test('gives the plain model with --transform none', () => {
    expect(printed('estimate wells.csv --value head --at sites.csv --transform none')).toEqual({
      ...targets,
      ...bandsOf(kriging(samples).predict(targets)),
    });
  });

  test.each([
    [
      '--mean 10 --block 10x20 --block-points 3 --measurement-error 0.1',
      { mean: 10, block: { size: [10, 20], points: 3 }, measurementError: 0.1 },
    ],
    [
      '--drift linear --neighbors 12 --radius 70 --per-octant 4 --min-neighbors 5 --search 40,0.5 --measurement-error noise',
      {
        drift: 'linear',
        neighbors: 12,
        radius: 70,
        perOctant: 4,
        minNeighbors: 5,
        search: { azimuth: 40, ratio: 0.5 },
        measurementError: noise,
      },
    ],
  ])('%s', (flags, options) => {
    const expected = kriging(samples, { variogram, ...options }).predict(targets);
    expect(printed(`${ESTIMATE} --at sites.csv ${flags}`)).toMatchObject(bandsOf(expected));
  });

  test('a column as external drift, a transform and quantiles, again from the saved model', () => {
    const flags = '--at sites.csv --quantiles 0.05,0.95';
    const { stdout } = run(`${ESTIMATE} ${flags} --covariate level --transform log --save a.model`);
    const model = kriging({ ...samples, covariates: { level: level(samples) } }, { variogram, transform: 'log' });
    const { quantiles, ...rest } = model.predict(
      { ...targets, covariates: { level: level(targets) } },
      { quantiles: [0.05, 0.95] },
    );
    expect(columnsOf(stdout)).toEqual({ ...targets, ...bandsOf(rest), 'q0.05': quantiles[0], 'q0.95': quantiles[1] });
    expect(run(`predict a.model ${flags}`).stdout).toBe(stdout);
    expect(run('predict a.model', { status: 2 }).stderr).toMatch(/need the covariate "level"/);
    write('cut.model', read('a.model').subarray(0, 100));
    expect(run('predict cut.model', { status: 2 }).stderr).toMatch(/cut\.model: .*cut short/);
  });

  test('a raster as drift and as the targets: its system is kept, and so are its gaps', async () => {
    const grid = { first: [5, 10], step: [10, 20], count: [10, 5] };
    write('dem.tif', (await encoded({ ...planeResults(grid), crs: 'EPSG:32633' }, 'dem.tif'))['dem.tif']);
    // Values that follow the raster exactly must come back as the raster.
    const cells = samples.x.map(
      (x, i) => 2 * plane(5 + 10 * Math.floor(x / 10), 10 + 20 * Math.floor(samples.y[i] / 20)),
    );
    write('cells.csv', formatCsv({ x: samples.x, y: samples.y, v: cells }));
    run(`estimate cells.csv --variogram ${variogram} --covariate dem.tif:variance --at dem.tif -o out.tif`);
    const raster = await readRaster(read('out.tif'));
    expect(raster).toMatchObject({ grid, crs: 'EPSG:32633' });
    expectClose(
      raster.bands[0].values,
      planeResults(grid).bands[0].values.map((value) => 2 * value),
      1e-9,
    );
  });

  test('--grid and --extent', () => {
    const expected = idw(samples, { power: 3 }).predict(gridAround(samples, { count: [4, 3] }));
    expect(printed('estimate wells.csv --value head --method idw --power 3 --grid 4x3').estimate).toEqual(
      expected.estimate,
    );
    const { stdout } = run(`${ESTIMATE} --extent 0,0,50,40 --cell 20x40 --no-variance`);
    expect(stdout.replace(/,[^,\n]*$/gm, '')).toBe('x,y\n10,20\n30,20\n50,20\n');
  });

  test('a mask sets the grid, and leaves its hole empty', () => {
    const ring = (low, high) => [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
      [low, low],
    ];
    write('area.geojson', JSON.stringify({ type: 'Polygon', coordinates: [ring(19, 82), ring(35, 55)] }));
    const { x, estimate } = printed(`${ESTIMATE} --mask area.geojson --cell 20`);
    expect(x.slice(0, 5)).toEqual(Float64Array.of(20.5, 40.5, 60.5, 80.5, 20.5));
    expect([...estimate.keys()].filter((cell) => Number.isNaN(estimate[cell]))).toEqual([5]);
  });

  test('longitude and latitude are found by name, and reach across the date line', () => {
    write('ships.csv', 'lat,lon,v\n0,179.9,1\n0,170,5\n');
    write('there.csv', 'longitude,latitude\n-179.9,0\n');
    const { variance } = printed('estimate ships.csv --at there.csv --variogram linear(slope=1) --neighbors 1');
    expect(variance[0] / 2).toBeCloseTo(22.2, 1);
  });

  test('with a projected --crs, they are projected, and so are the targets', () => {
    write('zone.csv', 'lon,lat,v\n15,0,1\n15.01,0.01,5\n');
    const { x, y, estimate } = printed('estimate zone.csv --at zone.csv --method idw --crs EPSG:32633');
    expectClose([x[0], y[0], ...estimate], [500_000, 0, 1, 5], 1e-12);
  });

  test.each(['--cell 10', '--grid 4x2'])('a grid over a mask has its edges on those of the mask: %s', (flag) => {
    const ring = [
      [100, 100],
      [140, 100],
      [140, 120],
      [100, 120],
      [100, 100],
    ];
    write('box.geojson', JSON.stringify({ type: 'Polygon', coordinates: [ring] }));
    write('two.csv', 'x,y,v\n105,105,1\n300,400,5\n');
    const { x, y, estimate } = printed(`estimate two.csv --method idw --mask box.geojson ${flag}`);
    expect([[...new Set(x)], [...new Set(y)]]).toEqual([
      [105, 115, 125, 135],
      [105, 115],
    ]);
    expect(estimate).not.toContain(NaN);
  });

  test('GeoJSON targets are never taken as planar', () => {
    write('site.geojson', JSON.stringify({ type: 'Point', coordinates: [15, 0] }));
    write('utm.csv', 'x,y,v\n500000,0,1\n500100,100,5\n');
    const line = 'estimate utm.csv --method idw --at site.geojson';
    expect(run(line, { status: 2 }).stderr).toMatch(/longitude and latitude, but the samples are planar.*--crs/);
    expect(printed(`${line} --crs 32633`).x[0]).toBeCloseTo(500_000, 6);
  });

  test('a report holds every section, and a name with markup stays text', () => {
    write('marked.csv', read('wells.csv', 'utf8').replace('head', '<script>').concat('1,2,-9999,0,0\n'));
    run('estimate marked.csv --value 3 --grid 12x12 -o report.html -o map.png');
    const page = read('report.html', 'utf8');
    for (const part of [
      'High end (95%)',
      'Semivariance',
      'Cross-validation',
      '-9999',
      'aquifold estimate marked.csv --value 3',
      '&lt;script',
    ])
      expect(page).toContain(part);
    expect(page).not.toMatch(/<script|(src|href)="http/);
    expect(read('map.png').subarray(1, 4).toString()).toBe('PNG');
  });
});

describe('variogram', () => {
  test('prints the bins, and says the fit', () => {
    const { stdout, stderr } = run('variogram wells.csv --value head --fit reml');
    const { lag, gamma, pairs } = sampleVariogram(samples);
    expect(columnsOf(stdout)).toEqual({ lag, gamma, pairs });
    expect(stderr).toContain(formatVariogram(fitVariogram(samples).variogram, { digits: 6 }));
  });

  test('fits least squares to the directions that were asked for, and draws them', () => {
    const flags = '--azimuth 0,90 --tolerance 45 --bins 6 --cutoff 60 --fit wls --variogram nugget+spherical';
    const { stdout } = run(`variogram wells.csv --value head ${flags} --json -o chart.svg -o bins.csv`);
    const binned = [0, 90].map((azimuth) =>
      sampleVariogram(samples, { bins: 6, cutoff: 60, direction: { azimuth, tolerance: 45 } }),
    );
    expect(JSON.parse(stdout).variogram).toBe(
      formatVariogram(fitVariogram(binned, { variogram: 'nugget+spherical' }).variogram),
    );
    expect([...columnsOf(read('bins.csv', 'utf8')).gamma]).toEqual(binned.flatMap(({ gamma }) => [...gamma]));
    expect(read('chart.svg', 'utf8')).toContain('Azimuth 90°');
  });
});
