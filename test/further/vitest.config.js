import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/further/**/*.test.js'],
    globalSetup: ['test/further/support/install-package.js'],
    setupFiles: ['test/support/setup.js'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    reporters: ['default', ['json', { outputFile: 'build/results/further.json' }]],
  },
});
