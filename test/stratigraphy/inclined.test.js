import { describe, expect, it } from 'vitest';
import { horizons, stratigraphy, validateStratigraphy } from '../../src/index.js';
import { readLogs } from '../../src/io/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { alternating } from './synthetic.js';

const LOG = 'hole,x,y,ground,top,bottom,soil\nA,10,20,50,0,100,clay\nA,10,20,50,100,300,sand\n';
const surveyed = async (survey) => readLogs(LOG, { survey, unit: 'm' });

describe('surveys', () => {
  it('follow the textbook formula of minimum curvature', async () => {
    const stations = [
      [0, 30, 85],
      [100, 60, 70],
      [300, 140, 40],
    ];
    const [hole] = (await surveyed(`hole,depth,azimuth,dip\n${stations.map((row) => `A,${row}`).join('\n')}`)).holes;
    const directions = stations.map(([, ...degrees]) => {
      const [azimuth, dip] = degrees.map((angle) => (angle * Math.PI) / 180);
      return [Math.cos(dip) * Math.sin(azimuth), Math.cos(dip) * Math.cos(azimuth), Math.sin(dip)];
    });
    const place = [10, 20, 0];
    const depths = [1, 2].map((i) => {
      const [a, b] = [directions[i - 1], directions[i]];
      const dogleg = Math.acos(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
      const length = ((stations[i][0] - stations[i - 1][0]) * Math.tan(dogleg / 2)) / dogleg;
      place.forEach((_, axis) => (place[axis] += length * (a[axis] + b[axis])));
      return place[2];
    });
    expectClose(Object.values(hole.path.at(-1)), place, 1e-6);
    expectClose(
      hole.intervals.map(({ bottom }) => bottom),
      depths,
      1e-6,
    );
  });

  it.each(['dip\nA,0,90,60', 'dip\nA,0,90,-60', 'inclination\nA,0,90,30'])('may give the angle as %j', async (rest) => {
    const [{ path }] = (await surveyed(`hole,md,azimuth,${rest}`)).holes;
    expectClose(Object.values(path.at(-1)), [160, 20, 150 * Math.sqrt(3)], 1e-6);
  });

  it('name a hole that they lack, and one that turns upward', async () => {
    expect(warningCodes(await surveyed('hole,depth,azimuth,dip\nA,0,0,60\nA,9,0,'))).toEqual(['bad-survey']);
    expect(warningCodes(await surveyed('hole,depth,azimuth,dip\nB,0,0,60'))).toEqual(['no-survey']);
    expect(warningCodes(await surveyed('hole,depth,azimuth,dip\nA,0,0,60\nA,50,0,50\nA,200,0,-30'))).toEqual([
      'rising-hole',
    ]);
  });
});

describe('inclined holes in the models', () => {
  // They lean east at 45°, through a contact that deepens eastward: at depth 20 + x / 10.
  const holes = [0, 100, 200, 300].flatMap((x) =>
    [0, 150].map((y) => {
      const contact = (20 + x / 10) / 0.9;
      const { intervals } = alternating(x, y, [0, contact, 80], true);
      return {
        x,
        y,
        ground: 0,
        path: [{ x: x + 80, y, depth: 80 }],
        intervals: intervals.map((each, k) => ({ ...each, unit: 'ab'[k] })),
      };
    }),
  );

  it('put a contact where the hole meets it, not under the collar', () => {
    const { bases } = horizons(holes).surfaces({ x: [100, 250], y: [75, 75] });
    expect(Math.max(Math.abs(bases[0][0] + 30), Math.abs(bases[0][1] + 45))).toBeLessThan(0.4);
  });

  it.each(['kernel', 'nmp', 'npp-2'])('are left out whole when %s is validated', (model) => {
    const found = validateStratigraphy(holes, { model, folds: 2, step: 4 });
    expect(found).toMatchObject({ holes: 8, scoredHoles: 8, folds: 2 });
    expect(found.skill).toBeGreaterThan(0.3);
  });

  it('must descend', () => {
    const level = {
      ...holes[0],
      id: 'H',
      path: [
        { x: 1, y: 0, depth: 5 },
        { x: 9, y: 0, depth: 5 },
      ],
    };
    expectError(() => stratigraphy([level, holes[1]]), 'invalid-data', /"H" has a bad path/);
  });
});

describe('tables with one depth to a row', () => {
  const extents = async (text, options) =>
    (await readLogs(text, options)).holes[0].intervals.map(({ top, bottom }) => [top, bottom]);

  it("take formation tops down to the next, and the last to the hole's total depth", async () => {
    const tops = 'well,x,y,top,formation,td\nA,0,0,0,Drift,90\nA,0,0,12,Lias,90\nA,0,0,70,Keuper,90';
    expect(await extents(tops, { units: 'formation' })).toEqual([
      [0, 12],
      [12, 70],
      [70, 90],
    ]);
  });

  it('are told what the depth marks', async () => {
    const rows = 'hole,x,y,depth,soil\nA,0,0,2,clay\nA,0,0,7,sand\nA,0,0,9,clay';
    expect(await extents(rows)).toEqual([
      [0, 2],
      [2, 7],
      [7, 9],
    ]);
    expect((await extents(rows, { marks: 'points' }))[1]).toEqual([4.5, 8]);
  });
});

it('AGS latitude and longitude are projected', async () => {
  const group = (name, headings, ...rows) =>
    [['GROUP', name], ['HEADING', ...headings], ...rows.map((row) => ['DATA', ...row])]
      .map((row) => `"${row.join('","')}"`)
      .join('\n');
  const places = group(
    'LOCA',
    ['LOCA_ID', 'LOCA_NATE', 'LOCA_NATN', 'LOCA_LAT', 'LOCA_LON'],
    ['A', '', '', '0:00:36.0', '-3:00:00.0'],
  );
  const logs = await readLogs(
    `${places}\n\n${group('GEOL', ['LOCA_ID', 'GEOL_TOP', 'GEOL_BASE', 'GEOL_DESC'], ['A', '0', '1', 'SAND'])}`,
  );
  expect(logs.crs).toBe('EPSG:32630');
  expectClose([logs.holes[0].x, logs.holes[0].y], [500000, 0.9996 * 1105.743], 1e-5);
});
