import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Miniflare } from 'miniflare';
import { installed, run } from './tools.js';

const TYPES = { '.wasm': 'CompiledWasm', '.bin': 'Data' };

/** Bundles a worker as wrangler would deploy it, and serves that on loopback. Takes the members of a wrangler.json. */
export async function startWorkerd(folder, { main, vars, compatibility_date: compatibilityDate = '2026-04-01' }) {
  const deployed = join(folder, `deployed-${main}`);
  const flags = ['--dry-run', '--outdir', deployed, '--name', 'test', '--compatibility-date', compatibilityDate];
  await run(installed('wrangler'), ['deploy', main, ...flags], folder);
  const modules = [
    { type: 'ESModule', path: join(deployed, main) },
    ...readdirSync(deployed)
      .filter((name) => extname(name) in TYPES)
      .map((name) => ({ type: TYPES[extname(name)], path: join(deployed, name) })),
  ];
  return new Miniflare({
    modules,
    modulesRoot: deployed,
    compatibilityDate,
    bindings: vars,
    cf: false,
    host: '127.0.0.1',
  });
}
