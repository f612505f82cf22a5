import { fileURLToPath } from 'node:url';

/** For the environment of a command that a test runs. */
export const SHORT_RUN = {
  NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('late-optimization.cjs', import.meta.url)))}`,
};
