import { loess } from '../../dist/index.js';
import { syntheticSamples } from '../../test/support/random.js';
import { checkAgreement, runPeer, time } from '../tools.js';

const grid = { first: [2, 2, 2], step: [4, 4, 4], count: [25, 25, 25] };
const along = (stride) => Array.from({ length: 25 ** 3 }, (_, i) => 2 + 4 * (Math.floor(i / stride) % 25));

async function against(surface, theirSurface, target, tolerance) {
  const samples = syntheticSamples(10_000, { dimensions: 3 });
  const { cold, warm, result } = await time(() =>
    loess(samples, { span: 0.09, degree: 1, surface }).predict(grid, { variance: false }),
  );
  const peer = runPeer('loess.R', theirSurface, { ...samples, tx: along(1), ty: along(25), tz: along(625) });
  checkAgreement(result.estimate, peer.estimate, tolerance);
  const work = `Loess, ${surface}: 10,000 3-D samples, span 0.09, onto 25³`;
  return [{ work, ours: warm, cold, peer: 'R', theirs: peer.seconds, target }];
}

export default [
  { name: 'direct loess', measure: () => against('direct', 'direct', 3, 1e-8) },
  // The two partitions differ, so the surfaces agree only as well as each follows the direct one.
  { name: 'blended loess', measure: () => against('blended', 'interpolate', 1, 0.02) },
];
