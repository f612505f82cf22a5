import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/further/**/*.test.js'],
    globalSetup: ['test/further/support/install-package.js'],
    setupFiles: ['test/support/setup.js'],
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 300_000,
    hookTimeout: 300_000,
    reporters: ['default', ['json', { outputFile: 'build/results/further.json' }]],
  },
});
