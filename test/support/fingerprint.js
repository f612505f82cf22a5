// Runs in every runtime, so it uses nothing of Node's.

/** Results as text that keeps every bit of every number. */
function spell(value) {
  if (typeof value === 'number') return spell(Float64Array.of(value));
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join();
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Symbol.iterator in value ? [...value].entries() : Object.entries(value);
  return `{${Array.from(entries, ([key, item]) => `${key}:${spell(item)}`)}}`;
}

export async function fingerprint(value) {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(spell(value)));
  return Array.from(new Uint8Array(digest, 0, 12), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** For each case of test/fixed-results: a hash of its results, its saved model, and the results of that loaded. */
export async function fingerprintCases(aquifold, cases) {
  const hashes = {};
  for (const { name, fit, run } of cases) {
    const model = fit?.(aquifold);
    const saved = model?.save();
    hashes[name] = await fingerprint([
      await run(aquifold, model),
      saved,
      saved && (await run(aquifold, aquifold.loadModel(saved))),
    ]);
  }
  return hashes;
}
