import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // The further suites need more than Node, and run from .ci/run.
    exclude: ['**/node_modules/**', 'test/further/**'],
    // Node reads these certificates at every start of the command, and no test here uses the network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    setupFiles: ['test/support/setup.js'],
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    reporters: ['default', ['json', { outputFile: 'build/results/unit.json' }]],
  },
});
