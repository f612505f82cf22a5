import { gridAround, kriging } from 'aquifold';

self.onmessage = ({ data: samples }) => {
  const targets = gridAround(samples, { margin: 0.1 });
  const prediction = kriging(samples, { variogram: 'spherical(sill=1,range=120)' }).predict(targets);
  self.postMessage({ targets, prediction });
};
