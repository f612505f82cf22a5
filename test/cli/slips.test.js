// A newcomer's likely mistakes, and the advice that each gets.
import { expect, test } from 'vitest';
import { crossValidate, interpolate, kriging } from '../../src/index.js';
import { readSampleFile, readTable } from '../../src/io/index.js';
import { scratch } from './command.js';

const { run, write } = scratch();
const DEGREES = 'lon,lat,v\n179.5,50,1\n179.6,50.1,2\n179.9,50,4\n';
write('degrees.csv', DEGREES);
write('holes.csv', 'x,y,elevation,v\n0,0,9,1\n0,0,8,2\n5,0,9,3\n5,0,8,4\n0,5,9,5\n');
write('points.csv', 'soil,suction,theta\n1010,10,0.3\n1010,100,0.2\n');
write('site.ags', '"GROUP","PROJ"\n"HEADING","PROJ_ID"\n"DATA","1"\n"GROUP","LOCA"\n"HEADING","A","B","C"\n');
const IDW = 'estimate degrees.csv --method idw';

test.each([
  ['degrees.csv', 2, /as in: aquifold estimate degrees.csv/],
  ['estimate degrees.csv v', 2, /each follow a flag/],
  ['estimate site.ags', 2, /aquifold logs reads/],
  [`${IDW} --grid 3`, 2, /takes 2 numbers, not 1\.\n/],
  [`${IDW} --cell 50`, 0, /cells of 50 × 50 degrees\nwarning: One cell is larger.*--cell is in degrees/],
  [`${IDW} --at 50,79`, 0, /warning: The targets lie far.*longitude first/],
  [`${IDW} --at=-179.9,50`, 0, /^(?![^]*warning)/],
  ['estimate holes.csv --value v --method idw --grid 2x2', 0, /warning: .*--z elevation makes a model in 3-D/],
  ['estimate holes.csv --value v --hole x --grid 2x2', 0, /--hole has no effect.* what --per-hole counts/],
  ['soil loam', 2, /aquifold soil --at loam/],
  ['soil --at lome', 2, /a file, or one of sand, loamy sand/],
  ['soil points.csv', 2, /add --fit-curves/],
])('aquifold %s', (line, status, advice) => expect(run(line, { status }).stderr).toMatch(advice));

test.each([
  ['records to kriging', () => kriging([{ x: 1, y: 2, value: 3 }]), /interpolate takes records/],
  ['GeoJSON to crossValidate', () => crossValidate({ type: 'FeatureCollection', features: [] }), /interpolate takes/],
  ['a promise', () => interpolate(Promise.resolve([])), /Await it first/],
  ['a table', async () => kriging(await readTable(DEGREES)), /toSamples/],
  ['a whole sample file', async () => kriging(await readSampleFile(DEGREES)), /Pass its samples/],
  ["a file's name", () => readTable('data/wells.csv'), /not its name, "data\/wells.csv"/],
])('passing %s', (_, work, advice) => expect((async () => work())()).rejects.toThrow(advice));
