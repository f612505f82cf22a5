import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDate, parseDate, readDates } from '../../src/io/dates.js';
import { readTable } from '../../src/io/index.js';
import { expectRefusal } from './helpers.js';

test.each([
  ['2024-03-01', '2024-03-01'],
  ['2024/3/1', '2024-03-01'],
  ['20240301', '2024-03-01'],
  ['2024年3月1日', '2024-03-01'],
  ['45352', '2024-03-01'],
  ['45352.5', '2024-03-01T12:00:00'],
  ['1.3.2024', '2024-03-01'],
  ['01-Mar-24', '2024-03-01'],
  ['01MAR1998', '1998-03-01'],
  ['March 1st, 2024', '2024-03-01'],
  ['1 de marzo de 2024', '2024-03-01'],
  ['2024-03', '2024-03-01'],
  ['2024', '2024-01-01'],
  ['1/3/2024 12:30 AM', '2024-03-01T00:30:00'],
  ['2024-03-01T23:30:00-05:00', '2024-03-02T04:30:00'],
])('%s is %s', (text, date) => expect(formatDate(parseDate(text))).toBe(date));

test.each(['2023-02-29', '31/04/2024', 'MW-01', '12', '2024-03-01 25:00', 'spring 2024', ''])('%j is no date', (text) =>
  expect(parseDate(text)).toBeNaN(),
);

test('any time reads back from its ISO text', () => {
  const times = fc.integer({ min: -3e12, max: 4e12 });
  fc.assert(
    fc.property(times, (time) => parseDate(new Date(time).toISOString()) === time),
    { seed: 1 },
  );
});

test('the column decides the order of day and month, or else the option must', async () => {
  const read = async (dates, options) => {
    const table = await readTable(`v,day\n${dates.map((date) => `1,${date}`).join('\n')}`, options);
    return Array.from(readDates(table, 'day'), formatDate);
  };
  expect(await read(['01/02/2024', '13/02/2024'])).toEqual(['2024-02-01', '2024-02-13']);
  expect(await read(['01/02/2024', '02/13/2024'])).toEqual(['2024-01-02', '2024-02-13']);
  expect(await read(['01.02.2024'])).toEqual(['2024-02-01']);
  expect(await read(['01/02/2024'], { dateOrder: 'month-first' })).toEqual(['2024-01-02']);
  await expectRefusal(() => read(['01/02/2024']), 'invalid-file', /line 2.*2024-02-01 or 2024-01-02.*--date-order/);
  await expectRefusal(() => read(['13/02/2024', '02/13/2024']), 'invalid-file', /line 3.*another order/);
});
