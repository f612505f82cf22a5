// Adds up the suites' results. The argument is how many steps of the run failed, with or without a test to blame.
import { existsSync, readFileSync } from 'node:fs';

let passed = 0;
let failed = 0;
let skipped = 0;
for (const suite of ['core', 'unit', 'packed', 'further']) {
  const path = `build/results/${suite}.json`;
  const results = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { numPassedTests: 0, numFailedTests: 1 };
  passed += results.numPassedTests;
  failed += results.numFailedTests;
  skipped += (results.numPendingTests ?? 0) + (results.numTodoTests ?? 0);
}
failed = Math.max(failed, Number(process.argv[2] ?? 0));
console.log(`\n${passed} passed, ${failed} failed, ${skipped} skipped`);
process.exitCode = failed > 0 ? 1 : 0;
