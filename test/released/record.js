// Stores a release's results: node test/released/record.js COMMIT PATH_OF_ITS_DIST. It overwrites nothing.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { plain } from '../saved/plain.js';
import { CASES } from './cases.js';

const [release, dist] = process.argv.slice(2);
const aquifold = await import(pathToFileURL(resolve(dist, 'index.js')).href);
const lines = Object.entries(CASES).map(([name, { run }]) => `"${name}": ${JSON.stringify(plain(run(aquifold)))}`);
writeFileSync(new URL(`${release}/results.json`, import.meta.url), `{\n${lines.join(',\n')}\n}\n`, { flag: 'wx' });
