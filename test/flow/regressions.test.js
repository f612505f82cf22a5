// Cases that once gave a wrong number in silence, or were refused.
import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch } from '../cli/command.js';
import { warningCodes } from '../support/helpers.js';

const { cwd, run } = scratch();
cpSync(new URL('fixtures/cases', import.meta.url), cwd, { recursive: true });
const resultOf = (name, status) => JSON.parse(run(`flow ${name}.json --json`, { status }).stdout);
const expectNear = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

it('a published soil with a negative pore connectivity runs', () => {
  const { balance, warnings } = resultOf('negative-l');
  expectNear(balance.sides.top, 1, 1e-9);
  expect(warnings).toEqual([]);
});

it("evaporation from coarse cells is near Darcy's integral", () => {
  const { series, warnings } = resultOf('evaporation-coarse');
  expectNear(series.evaporation[1] / 100, 0.0385, 0.25);
  expect(warnings).toEqual([]);
});

it('a plume is measured against a twin run, and not mixed with drainage', () => {
  const { volume, center, spread } = resultOf('moments').outputs[1].moments;
  expectNear(volume, 3.61, 0.01);
  expectNear(center.z, 4.73, 0.01);
  expectNear(spread.zz, 5.79, 0.05);
});

it('a flux that the soil cannot give stops the run, and says when and where', () => {
  const { failure, outputs } = resultOf('forced-flux-silent', 2);
  expect(failure.message).toMatch(/ran dry at time 0\.\d+, in the cell at .* z = 99.5/);
  expect(outputs).toEqual([]);
});

it('a water table under the grid holds the bottom at its suction', () => {
  const [, , , , head] = run('flow water-table-below.json').stdout.split('\n')[1].split(',');
  expect(Number(head)).toBeCloseTo(-49.5, 0);
});

it('a table of dated rain in millimeters feeds a case in centimeters, whose units are said to be assumed', () => {
  const result = resultOf('weather');
  expect(result).toMatchObject({ start: '2020-01-01T00:00:00.000Z', balance: { rain: expect.closeTo(1, 12) } });
  expect(warningCodes(result)).toEqual(['unit-assumed', 'unit-assumed']);
});

it("a dam passes Charny's discharge, in a few hundred steps", () => {
  const { outputs, effort } = resultOf('dam');
  expectNear(outputs[1].balance.sides.west - outputs[0].balance.sides.west, 4.8, 0.01);
  expect(effort.steps + effort.repeatedSteps).toBeLessThan(400);
});
