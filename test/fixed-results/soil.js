import { syntheticCores } from '../soil/samples.js';

const loam = { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks: 0.25 };
const head = [0, -0.1, -0.3, -1, -3, -10, -150];

export default [
  {
    name: 'pedotransfer',
    fit: ({ pedotransfer }) => pedotransfer(syntheticCores(25), { networks: 5, components: 2 }),
    run: (_, model) => ({
      ...model.predict(syntheticCores(7, { seed: 2 }).inputs, { interval: 0.8 }),
      ...model.validation,
    }),
  },
  {
    name: 'soil curves',
    run: ({ soilCurves, soilHead }) => ({ ...soilCurves(loam, head), head: soilHead(loam, [0.1, 0.2, 0.4]) }),
  },
  {
    name: 'fit of soil curves',
    run: ({ fitSoilCurves }) => fitSoilCurves({ head, theta: [0.43, 0.41, 0.35, 0.24, 0.17, 0.12, 0.09] }),
  },
  {
    name: 'built-in networks, refined',
    fit: ({ builtInPedotransfer }) => {
      const {
        inputs: { sand, silt, clay },
        ...soil
      } = syntheticCores(4);
      return builtInPedotransfer({ cores: { sand, silt, clay, ...soil }, units: { length: 'm', time: 'd' } });
    },
    run: ({ usdaTexture }, model) => model.predict(usdaTexture(['loam', 'sand']), { interval: 0.9 }),
  },
  { name: 'texture', run: ({ normalizeTexture }) => normalizeTexture({ sand: [70, 103], clay: [23, -2] }) },
];
