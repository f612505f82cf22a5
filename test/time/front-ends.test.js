import { describe, expect, test } from 'vitest';
import { createHandler, renderTile } from '../../src/front-ends/map/index.js';
import { checkModel, placementOf } from '../../src/front-ends/map/placement.js';
import { chooseTimes, labelOfTime, timelineOf } from '../../src/front-ends/shared/times.js';
import { areaStatistics, idw, kriging } from '../../src/index.js';
import { readSampleFile } from '../../src/io/index.js';
import { dateTicks } from '../../src/plot/ticks.js';
import { expectClose, expectError } from '../support/helpers.js';
import { rowsOf, syntheticNetwork } from './network.js';

describe('the times to show', () => {
  const sampled = timelineOf(['2020-01-15', '2020-07-15', '2021-01-15'].map((day) => new Date(day)));
  const shown = (choice, timeline = sampled) =>
    chooseTimes(timeline, choice)
      .times.map((time) => labelOfTime(timeline.kind, time))
      .join(' ');

  test.each([
    [{}, '2020-01-15 2020-07-15 2021-01-15'],
    [{ date: 'latest,2020-02-01' }, '2020-02-01 2021-01-15'],
    [{ date: '2020-03' }, '2020-03-16'],
    [{ date: '2020-02..' }, '2020-07-15 2021-01-15'],
    [{ date: '2020-01-31..2020-04', every: 'month' }, '2020-01-31 2020-02-29 2020-03-31 2020-04-30'],
    [{ date: '2020-05-01..2020-05-01', every: '12h' }, '2020-05-01 2020-05-01T12:00:00'],
    [{ every: '2quarters' }, '2020-01-15 2020-07-15 2021-01-15'],
  ])('%o', (choice, expected) => expect(shown(choice)).toBe(expected));

  test('a round that takes several days is one time, and a daily series gets twelve', () => {
    const rounds = Array.from({ length: 30 }, (_, index) => 100 * Math.floor(index / 3) + (index % 3));
    expect(shown({ date: '..1000' }, timelineOf(rounds))).toBe('1 101 201 301 401 501 601 701 801 901');
    expect(shown({}, timelineOf([...Array(111).keys()]))).toBe('0 10 20 30 40 50 60 70 80 90 100 110');
  });

  test.each([
    [{ date: '2021..2020' }, 'invalid-option', /start is not after/],
    [{ every: 'fortnight' }, 'invalid-option', /a step such as/],
    [{ every: '0d' }, 'invalid-option', /a step such as/],
    [{ every: '0.1h' }, 'too-large', /10,000 times/],
    [{ date: 'latest', every: '1d' }, 'invalid-option', /needs a period/],
  ])('%o is refused', (choice, code, message) => expectError(() => shown(choice), code, message));

  test('an axis of dates has whole years, months or days', () => {
    const labels = (from, to) => dateTicks([Date.parse(from), Date.parse(to)], 4).map(({ label }) => label);
    expect(labels('2002-10-31', '2006-02-01')).toEqual(['2003', '2004', '2005', '2006']);
    expect(labels('1969-08-20', '1970-05-01')).toEqual(['1969-10', '1970-01', '1970-04']);
    expect(labels('2024-02-28', '2024-03-01')[0]).toBe('2024-02-28 00:00');
  });
});

test.each([
  ['when', ['2020-01-02', '2021-01-02'], [new Date('2020-01-02'), new Date('2021-01-02')]],
  ['when', [43832, 44198], [new Date('2020-01-02'), new Date('2021-01-02')]],
  ['year', [2020, 2021], [2020, 2021]],
  ['date', [1, 2.5], [1, 2.5]],
])('a column %s of %o is read as time', async (time, cells, expected) => {
  const text = `x,y,z,${time},head\n${cells.map((cell, row) => `5,6,0,${cell},${row}`).join('\n')}`;
  const { samples, warnings } = await readSampleFile(new TextEncoder().encode(text), { time, value: 'head' });
  expect(Array.from(samples.time)).toEqual(expected);
  expect(samples.z).toBeUndefined();
  expect(warnings).toEqual([]);
});

describe('a model with time', () => {
  const network = syntheticNetwork(9, 4, { size: 20 });
  const samples = {
    ...network,
    y: network.y.map((y) => y + 40),
    time: Array.from(network.time, (day) => `2024-03-0${day + 1}`),
  };
  const variogram = 'nugget(0.05)+exponential(sill=2,range=1500,timeRange=5)';
  const model = kriging({ ...samples, geographic: true }, { variogram });

  test('lies on a web map where its stations are', () => {
    const plain = idw({ ...rowsOf(samples, (row) => row < 9), geographic: true });
    const [found, expected] = [model, plain].map((each) => placementOf(checkModel(each)));
    expectClose(found.u, expected.u, 1e-12);
    expectClose(found.v, expected.v, 1e-12);
  });

  test('has tiles for each time, by default the latest', async () => {
    const tile = async (date) => (await renderTile(model, { z: 2, x: 2, y: 1, date })).data.join();
    expect(await tile(undefined)).toBe(await tile('2024-03-04'));
    expect(await tile('2024-03-01')).not.toBe(await tile('2024-03-04'));
    await expect(tile('soon')).rejects.toThrow(/ISO text/);
  });

  test('answers requests for a time, and counts a series among the targets', async () => {
    const handler = createHandler(model, { limits: { targets: 2 } });
    const answer = await (await handler(new Request('http://localhost/estimate?x=9&y=50&date=2024-03-02'))).json();
    expect(answer.estimate).toBe(model.at({ x: 9, y: 50, time: '2024-03-02' }).estimate);
    const body = JSON.stringify({ x: [9], y: [50], time: ['2024-03-01', '2024-03-02', '2024-03-03'] });
    const init = { method: 'POST', body, headers: { 'content-type': 'application/json' } };
    expect((await handler(new Request('http://localhost/estimate', init))).status).toBe(413);
  });

  test('has a mean over an area at one time, which is that of its estimates', () => {
    const grid = { first: [5, 49], step: [1, 0.1], count: [8, 8] };
    const [{ mean }] = areaStatistics(model, { grid, time: '2024-03-02' }).areas;
    const { estimate } = model.predict({ ...grid, time: '2024-03-02' });
    expect(Math.abs(mean.estimate - estimate.reduce((a, b) => a + b) / 64)).toBeLessThan(
      4 * Math.sqrt(mean.variance / 1000),
    );
    expectError(() => areaStatistics(model, { grid }), 'invalid-option', /one time/);
  });
});
