import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** These take longest. Started last, they would leave the other cores idle. */
const LONG = /(workbench|package|runtimes|cluster|docs|edge|help)\.test\.js$/;

class LongFirst extends BaseSequencer {
  sort = (files) => files.toSorted((a, b) => LONG.test(b.moduleId) - LONG.test(a.moduleId));
}

export default defineConfig({
  test: {
    include: ['test/further/**/*.test.js'],
    globalSetup: ['test/further/support/install-package.js'],
    setupFiles: ['test/support/setup.js'],
    // Node reads these certificates at every start. Only npm needs them, and `run` gives them back to it.
    env: { NODE_EXTRA_CA_CERTS: '', CERTIFICATES_FOR_NPM: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    // One more than the cores, since some suites mostly wait for a server, a browser or a download.
    maxWorkers: Math.min(availableParallelism() + 1, 4),
    sequence: { sequencer: LongFirst },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    isolate: false,
    reporters: ['default', ['json', { outputFile: 'build/results/further.json' }]],
  },
});
