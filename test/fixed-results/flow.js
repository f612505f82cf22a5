const loam = { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks: 0.25 };

export default [
  {
    name: 'flow in a column',
    run: ({ flow }) =>
      flow({
        grid: { cells: [1, 1, 15], size: [1, 1, 0.05] },
        soil: loam,
        initial: { theta: 0.2 },
        boundaries: { top: { rain: { times: [0, 0.1], values: [1, 0] }, maxPonding: 0.01 }, bottom: 'free-drainage' },
        times: [0.3],
      }),
  },
  {
    name: 'flow under weather and roots',
    run: ({ flow }) =>
      flow({
        units: { length: 'm', time: 'd' },
        grid: { cells: [1, 1, 4], size: [1, 1], layers: [0.4, 0.2, 0.1, 0.05] },
        soil: [
          { ...loam, airEntry: 0.02 },
          { model: 'brooks-corey', thetaR: 0, thetaS: 0.4, alpha: 5, lambda: 0.5, ks: 1, z: [0, 0.4] },
        ],
        initial: { head: -1 },
        weather: { time: ['2020-01-01', '2020-01-02'], rain: [10, 0], evapotranspiration: [1, 4], unit: 'mm' },
        roots: { depth: 0.3 },
        times: [2],
      }),
  },
  {
    name: 'flow in a block',
    run: ({ flow }) =>
      flow({
        grid: { cells: [4, 3, 5], size: [0.3, 0.3, 0.2] },
        soil: [loam, { ...loam, alpha: 10, n: 2.5, ks: 5, horizontalRatio: 10, z: [0, 0.4] }],
        initial: { waterTable: 0.2 },
        boundaries: { east: { waterTable: 0.2 } },
        injections: [{ x: 0.5, y: 0.4, z: 0.7, end: 0.25, volume: 0.02 }],
        times: [1],
      }),
  },
];
