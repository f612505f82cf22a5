import { aquitardSite } from '../stratigraphy/synthetic.js';

const site = aquitardSite(6);
const place = { x: 500, y: 500 };

export default [
  ...['kernel', 'nmp', 'npp-1', 'npp-2'].map((model) => ({
    name: `stratigraphy, ${model}`,
    fit: ({ stratigraphy }) => stratigraphy(site, { model, step: 2, extrapolate: true }),
    run: (_, fitted) => [
      fitted.predict({ first: [300, 300, 75], step: [300, 300, 5], count: [2, 2, 4] }),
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
