// What the binary's cache keeps and drops, told by counting loads and not by the clock.
import { expect, it, vi } from 'vitest';
import { asOneModel, withArena, withCached } from '../../bindings/arena.ts';
import { indicatorKriging } from '../../src/index.ts';
import { syntheticSamples } from '../support/random.js';

function entryOf(megabytes, needs = () => {}) {
  const load = vi.fn((arena) => (needs(), arena.doubles(megabytes * 131_072)));
  return Object.assign(() => withCached(load, load, (_, pointer) => pointer), { loads: () => load.mock.calls.length });
}

it('indicator kriging solves its systems once, though they exceed the cache, and whatever the mask', () => {
  const model = indicatorKriging(syntheticSamples(1800), {
    thresholds: [9, 9.5, 10, 10.5, 11],
    variogram: 'nugget(0.05)+spherical(sill=0.2,range=30)',
  });
  const ask = (size) =>
    model.predict({
      x: [5],
      y: [2],
      mask: [
        [0, 0],
        [size, 0],
        [size, size],
      ],
    });
  ask(10);
  ask(20);
  const solve = withArena(({ core }) => vi.spyOn(core, 'solveGlobalKriging'));
  expect(ask(30).estimate[0]).toBeGreaterThan(8);
  ask(40);
  expect(solve).not.toHaveBeenCalled();
  solve.mockRestore();
});

it('a large model is dropped for another', () => {
  const [first, second] = [{}, {}];
  const [large, small] = [entryOf(50), entryOf(1)];
  asOneModel(first, large);
  asOneModel(first, entryOf(1));
  asOneModel(first, large);
  expect(large.loads()).toBe(1);
  asOneModel(second, small);
  asOneModel(first, large);
  expect(large.loads()).toBe(2);
});

it('what a load needs is cached with it, and dropped if that load fails', () => {
  const base = entryOf(1);
  const failing = entryOf(1, () => {
    base();
    throw new Error('failed');
  });
  expect(failing).toThrow('failed');
  const dependent = entryOf(1, base);
  expect(dependent()).toBeGreaterThan(base());
  expect(base.loads()).toBe(2);
});
