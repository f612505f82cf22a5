import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as aquifold from '../../src/index.js';
import { fingerprint } from '../support/fingerprint.js';
import { fixedCases } from '../support/fixed-cases.js';
import { expectError } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';
import { descriptionOf } from './files.js';

const { AquifoldError, kriging, loadModel } = aquifold;

/** With a checksum that matches again, as someone who meant it would leave it. */
function sealed(bytes) {
  const file = Buffer.from(bytes);
  file.writeUInt32LE(file.length, 12);
  file.writeUInt32LE(crc32(file.subarray(0, -4)), file.length - 4);
  return file;
}

describe('the saved format', () => {
  const bytes = kriging(syntheticSamples(10), { variogram: 'linear(slope=1)', neighbors: 4 }).save();

  it("ends with zlib's CRC-32", () => expect(sealed(bytes)).toEqual(Buffer.from(bytes)));

  it('loads from an ArrayBuffer, and from the middle of a buffer', () => {
    expect(loadModel(bytes.buffer).save()).toEqual(bytes);
    expect(loadModel(Uint8Array.of(0, ...bytes, 0).subarray(1, -1)).save()).toEqual(bytes);
  });

  it('refuses every truncation and every altered byte', () => {
    for (let at = 1; at < bytes.length; at++) {
      expectError(() => loadModel(bytes.slice(0, at)), 'invalid-model', /cut short/);
      expectError(() => loadModel(bytes.with(at, bytes[at] ^ 16)), 'invalid-model', /not a saved model|damaged|Update/);
    }
  });

  it('refuses a newer format, and things that are no model', () => {
    expectError(() => loadModel(sealed(bytes.with(8, 2))), 'invalid-model', /format 2.*up to format 1. Update/);
    expectError(() => loadModel(new TextEncoder().encode('x,y,value\n')), 'invalid-model', /not a saved model/);
    expectError(() => loadModel('model.aquifold'), 'invalid-model', /takes the bytes/);
  });

  it('names the second layout only where the first would lose something, and refuses a third', () => {
    const samples = syntheticSamples(10);
    const bounded = kriging(samples, { variogram: 'linear(slope=1)', bounds: [0, 99] });
    const classed = aquifold.indicatorKriging(samples, { thresholds: [5], bounds: [-99, 99] });
    const names = [bytes, bounded.save(), classed.save()].map((saved) => descriptionOf(saved).method);
    expect(names).toEqual(['kriging', 'kriging@2', 'indicator-kriging']);
    expect(aquifold.loadKrigingModel(bounded.save()).method).toBe('kriging');
    expectError(() => loadModel({ ...bounded, method: 'kriging@3' }), 'invalid-model', /holds more.*Update/);
  });

  it('throws only its own error for any bytes under a valid checksum', () => {
    const edits = fc.array(
      fc.tuple(fc.nat(bytes.length - 5), fc.constantFrom(...Buffer.from('019-"{}[],:e$\0\xff', 'latin1'))),
      { minLength: 1, maxLength: 3 },
    );
    const check = (changes) => {
      try {
        return loadModel(sealed(changes.reduce((file, [at, byte]) => file.with(at, byte), bytes))).method === 'kriging';
      } catch (error) {
        return error instanceof AquifoldError && error.code === 'invalid-model';
      }
    };
    fc.assert(fc.property(edits, check), { numRuns: 2000 });
  });
});

/** The path to every value inside the state. */
function pathsOf(value, path = []) {
  const inner =
    typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)
      ? Object.keys(value).slice(0, Array.isArray(value) ? 3 : Infinity)
      : [];
  return [path, ...inner.flatMap((key) => pathsOf(value[key], [...path, key]))];
}

const SPOILERS = [
  () => undefined,
  () => null,
  () => 'text',
  () => [],
  () => ({}),
  () => 0,
  () => -1,
  () => NaN,
  () => 2e9,
  (value) => (typeof value === 'number' ? value + 1 : (value?.slice?.(1) ?? true)),
  (value) => (ArrayBuffer.isView(value) ? value.map(() => 2e9) : 0.5),
  (value) => (ArrayBuffer.isView(value) ? value.map(() => 0) : Infinity),
];

describe.each(fixedCases.filter(({ fit }) => fit))('$name', ({ fit, run }) => {
  it('gives the same bits when saved and loaded, and when cloned for a worker', async () => {
    const model = fit(aquifold);
    const expected = await fingerprint(await run(aquifold, model));
    for (const twin of [loadModel(model.save()), loadModel(structuredClone(model))]) {
      expect(await fingerprint(await run(aquifold, twin))).toBe(expected);
      expect([twin.warnings, twin.state]).toEqual([model.warnings, model.state]);
    }
  });

  it('with any part of its state spoiled, is refused or still runs, and never traps', async () => {
    const model = fit(aquifold);
    const faults = [];
    for (const path of pathsOf(model.state, ['state'])) {
      for (const spoil of SPOILERS) {
        const copy = structuredClone({ method: model.method, warnings: [], state: model.state });
        const parent = path.slice(0, -1).reduce((part, key) => part[key], copy);
        parent[path.at(-1)] = spoil(parent[path.at(-1)]);
        try {
          await run(aquifold, loadModel(copy));
        } catch (error) {
          if (!(error instanceof AquifoldError) || ['internal', 'out-of-memory'].includes(error.code))
            faults.push(`${path.join('.')} = ${spoil}: ${error.message}`);
        }
      }
    }
    expect(faults).toEqual([]);
  });
});
