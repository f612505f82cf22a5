import { pedotransfer } from '../../dist/index.js';
import { CORES, truthAt } from '../../examples/plume/site.js';
import { time } from '../tools.js';

async function bootstrap() {
  const { texture, soil } = truthAt(CORES);
  const { cold, warm } = await time(() => pedotransfer({ inputs: texture, ...soil }, { hidden: 3, networks: 1000 }));
  return [
    { work: 'Pedotransfer: 1,000 bootstrap fits, 70 samples, 6 inputs, 3 hidden nodes', ours: warm, cold, limit: 10 },
  ];
}

export default [{ name: 'bootstrap', measure: bootstrap }];
