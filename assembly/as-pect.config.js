export default {
  // as-pect compiles once per entry, which costs seconds, so scripts/test-core.js gathers the specs into one.
  entries: ['build/all.spec.ts'],
  include: [],
  disclude: [/node_modules/],
  instantiate: (memory, createImports, instantiate, binary) => instantiate(binary, createImports({ env: { memory } })),
  outputBinary: false,
};
