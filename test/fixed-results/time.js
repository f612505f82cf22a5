import { syntheticNetwork } from '../time/network.js';

const samples = syntheticNetwork(8, 7);
const grid = { first: [0, 0], step: [30, 30], count: [4, 3] };

export default [
  {
    name: 'time-automatic',
    fit: ({ kriging }) =>
      kriging(
        {
          ...samples,
          values: samples.values.map((value) => Math.max(value, 9)),
          belowLimit: Array.from(samples.values, (value) => value < 9),
        },
        { transform: 'auto' },
      ),
    run: (_, model) => [model.variogram, model.predict({ ...grid, time: [0.5, 6] }, { quantiles: [0.1] })],
  },
  {
    name: 'time-local',
    fit: ({ kriging }) =>
      kriging(
        {
          ...samples,
          y: samples.y.map((y) => y / 4),
          geographic: true,
          time: Array.from(samples.time, (day) => `2024-03-0${day + 1}`),
        },
        {
          variogram:
            'nugget(0.1)+station(0.2)+regional(sill=0.3,timeRange=9)+spherical(sill=1,range=6000,time=cubic,timeRange=5)',
          neighbors: 14,
        },
      ),
    run: (_, model) => model.predict({ ...grid, time: '2024-03-03T12:00' }),
  },
  { name: 'time-variogram', run: ({ sampleVariogram }) => sampleVariogram(samples, { bins: 3, timeBins: 2 }) },
];
