import { expect, test } from 'vitest';
import { textsOf } from '../plot/picture.js';
import { scratch } from './command.js';

const { run, write, read } = scratch();
write('four.csv', 'x,y,v\n0,0,1\n9,0,2\n0,9,3\n9,9,4\n');

test('--colors and --stops set the scale of a picture', () => {
  run('estimate four.csv --method idw --grid 4x4 --colors red,blue --stops 0,400 -o map.svg');
  const svg = read('map.svg', 'utf8');
  expect(textsOf(svg)).toContain('400');
  // The samples lie at the very foot of that scale.
  expect(svg.match(/<circle[^>]*fill="#f[c-f]000[0-3]"/g)).toHaveLength(4);
});

test.each([
  ['simulate four.csv --colors magma -o fields.csv', /--colors needs -o with tiles or a picture/],
  ['estimate four.csv --colors magmq -o map.svg', /magma/],
])('%s is refused', (line, message) => {
  expect(run(line, { status: 2 }).stderr).toMatch(message);
});
