import { describe, expect, it } from 'vitest';
import { readTable, selectRows, toSamples } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectRefusal } from './helpers.js';

const WELLS = 'x,y,v\n0,0,5\n\n100,0,oops\n0,100,<2\n100,100,40\n50,50,-9999\n';

describe('leaving out lines', () => {
  it('keeps the true lines, and needs numbers only in the rows that stay', async () => {
    const heard = [];
    const whole = await readTable(WELLS, { onWarning: (warning) => heard.push(warning) });
    const table = selectRows(whole, { exclude: [4] });
    expect(table.lines).toEqual([2, 5, 6, 7]);
    const { values, belowLimit } = toSamples(table);
    expect([...values]).toEqual([5, 2, 40, NaN]);
    expect([...belowLimit]).toEqual([0, 1, 0, 0]);
    const linesOf = (warnings, { lines }) => warnings.map(({ code, rows }) => [code, lines[rows[0]]]);
    const expected = [
      ['sentinel-dropped', 7],
      ['below-limit', 5],
    ];
    expect(linesOf(table.warnings, table)).toEqual(expected);
    expect(linesOf(heard, whole)).toEqual(expected);
  });

  it('refuses a line that holds no row', async () => {
    const table = await readTable(WELLS);
    for (const line of [1, 3, 8])
      await expectRefusal(() => selectRows(table, { exclude: [line] }), 'invalid-option', `line ${line}, where`);
  });
});

describe('non-detects', () => {
  it('are marked only where there are some, and no rule is given', async () => {
    const text = 'x,y,v\n0,0,<4\n1,1,3\n';
    expect(toSamples(await readTable(text.replace('<', '')))).not.toHaveProperty('belowLimit');
    const halved = toSamples(await readTable(text, { belowLimit: 'half' }));
    expect([halved.values[0], halved.belowLimit]).toEqual([2, undefined]);
    expect((await readTable(text)).numbers('v')[0]).toBe(2);
  });
});

describe('the command', () => {
  const { write, run } = scratch();

  it('says what --exclude left out', () => {
    write('wells.csv', WELLS);
    const { stderr } = run('estimate wells.csv --exclude 4,6-7 --method idw --grid 2x2');
    expect(stderr).toMatch(/--exclude left out 3 rows/);
    expect(stderr).toMatch(/"<2".*\(line 5\)/);
  });

  it('does not stretch the grid to a stray place, however often it is listed', () => {
    write('stray.csv', 'x,y,v\n5000,5000,1\n5100,5000,2\n5000,5100,3\n5100,5100,4\n0,0,5\n0,0,6\n');
    const { stdout, stderr } = run('estimate stray.csv --method idw --grid 3x3');
    expect(Math.min(...columnsOf(stdout).x)).toBe(5000);
    expect(stderr).toMatch(/grid leaves out 1 place/);
  });
});
