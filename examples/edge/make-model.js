// Writes model.bin, from 200 synthetic rain gauges. For your own: aquifold estimate gauges.csv --save model.bin -o map.png
import { writeFileSync } from 'node:fs';
import { kriging, simulate } from 'aquifold';

const spread = (low, size, stride) => Array.from({ length: 200 }, (_, i) => low + size * ((i * i * stride) % 1));
const gauges = { x: spread(8, 6, 0.7548776662), y: spread(48, 4, 0.569840291) };
const [noise] = simulate(null, gauges, { variogram: 'matern(sill=1,range=2.5,nu=1.5)' });
const samples = { ...gauges, values: noise.map((value) => 60 + 15 * value), geographic: true };
// The range is in km.
writeFileSync('model.bin', kriging(samples, { variogram: 'nugget+exponential' }).save());
