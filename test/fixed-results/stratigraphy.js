import { aquitardSite } from '../stratigraphy/synthetic.js';

const site = aquitardSite(6);
const place = { x: 500, y: 500 };

const grid = { first: [300, 300, 75], step: [300, 300, 5], count: [2, 2, 4] };
const NAMES = ['upper', 'clay', 'lower'];
/** The first three holes end in rock, and the last leans east. */
const varied = site.map((hole, index) => ({
  ...hole,
  intervals: hole.intervals.map((interval, k, { length }) => ({
    ...interval,
    ...(index < 3 && k === 2 && { conductive: null, rock: true }),
    facies: NAMES[length > 1 ? k : 2],
    unit: NAMES[length > 1 ? k : 2],
  })),
  ...(index === 5 && { path: [{ x: hole.x + 20, y: hole.y, depth: 40 }] }),
}));
const ground = { grid: { first: [0, 0], step: [1000, 1000], count: [2, 2] }, values: [100, 102, 101, 104] };

export default [
  {
    name: 'stratigraphy, with bedrock',
    fit: ({ stratigraphy }) => stratigraphy(varied, { step: 2, extrapolate: true, ground }),
    run: (_, fitted) => [
      fitted.cells(grid, { conductivity: { conductive: 8, nonconductive: 0.125, verticalPower: 0.25 } }),
      fitted.bedrock({ x: [place.x], y: [place.y] }),
      fitted.simulate(grid).realization(1),
    ],
  },
  {
    name: 'facies',
    fit: ({ facies }) => facies(varied, { step: 2, extrapolate: true, oriented: true, tessellation: true }),
    run: (_, fitted) => [fitted.predict(grid), fitted.transitionProbabilities(5), fitted.simulate(grid).realization(0)],
  },
  {
    name: 'horizons',
    fit: ({ horizons }) => horizons(varied, { extrapolate: true }),
    run: (_, fitted) => [fitted.predict(grid), fitted.surfaces({ x: [place.x], y: [place.y] })],
  },
  ...['kernel', 'nmp', 'npp-1', 'npp-2'].map((model) => ({
    name: `stratigraphy, ${model}`,
    fit: ({ stratigraphy }) => stratigraphy(site, { model, step: 2, extrapolate: true }),
    run: (_, fitted) => [
      fitted.predict(grid),
      fitted.between({ x: [place.x], y: [place.y] }, { top: 5, bottom: 20 }),
      fitted.randomProfiles(place, { realizations: 2 }),
    ],
  })),
  { name: 'logTransitions', run: ({ logTransitions }) => logTransitions(site, { near: { ...place, bandwidth: 400 } }) },
  { name: 'smoothLog', run: ({ smoothLog }) => smoothLog(aquitardSite()[3], { bandwidth: 'likelihood' }) },
  {
    name: 'validateStratigraphy',
    run: ({ validateStratigraphy }) => validateStratigraphy(site, { folds: 2, step: 2 }),
  },
];
