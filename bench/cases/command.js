// What a newcomer runs: the command with no flags, from the start of the process to a GeoTIFF.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatCsv, readRaster } from '../../dist/io.js';
import { checkAgreement, runPeer, time } from '../tools.js';
import { samplesOf } from './kriging.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

async function defaultCommand() {
  const samples = samplesOf(500);
  const folder = mkdtempSync(join(tmpdir(), 'aquifold-bench-'));
  try {
    writeFileSync(join(folder, 'samples.csv'), formatCsv({ x: samples.x, y: samples.y, value: samples.values }));
    const words = [CLI, 'estimate', 'samples.csv', '-o', 'map.tif'];
    const ours = await time(() => execFileSync(process.execPath, words, { cwd: folder, stdio: 'pipe' }), { budget: 3 });
    const { grid, bands } = await readRaster(readFileSync(join(folder, 'map.tif')), { name: 'map.tif' });
    const [east, north] = grid.count.map((count, axis) =>
      Array.from({ length: count }, (_, i) => grid.first[axis] + i * grid.step[axis]),
    );
    const peer = runPeer('kriging.R', 'fit-and-map', { ...samples, east, north });
    // Each fits a model of its own, so the maps are only alike.
    checkAgreement(bands[0].values, peer.estimate, 0.05);
    const work = 'The default command: 500 → 200², fit included';
    return [
      { work, featured: 'The default command', ours: ours.warm, peer: 'gstat', theirs: peer.seconds, target: 10 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default [{ name: 'default command', measure: defaultCommand }];
