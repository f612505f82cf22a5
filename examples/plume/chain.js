// From cores and moisture readings to fields of hydraulic parameters: the best estimate, and random ones.
import { cokriging, kriging, normalizeTexture, pedotransfer, simulate } from 'aquifold';
import { covariance, FRACTIONS, layered, mean } from './site.js';

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value], index) => [key, change(value, key, index)]));
const samplesAt = ({ x, y, z }, values) => ({ x, y, z, values });
const NEIGHBORS = 24;

/** Fractions estimated one by one can be negative, and do not sum to 100. */
function closed(texture, warn = () => {}) {
  const { fractions, warnings } = normalizeTexture(Object.fromEntries(FRACTIONS.map((name) => [name, texture[name]])));
  warnings.forEach(warn);
  return { ...texture, ...fractions };
}

/** The paper's choice: two principal components and three hidden nodes. */
export const trainNetworks = ({ texture, soil }) =>
  pedotransfer({ inputs: texture, ...soil }, { components: 2, hidden: 3, networks: 1000 });

/** The paper's method: standardized cokriging of each input with the initial moisture, then the networks' mean. */
export function estimateSite({ cores, readings }, networks, grid, warn) {
  const moisture = samplesAt(readings, readings.theta);
  const estimate = (model) => model.predict(grid, { variance: false }).estimate;
  const texture = mapValues(cores.texture, (values) => {
    // Intrinsic coregionalization: one shape, scaled by the variances and the correlation at the cores.
    const [own, other] = [covariance(values, values), covariance(readings.theta, readings.theta)];
    const cross = covariance(values, cores.theta) * Math.sqrt(other / covariance(cores.theta, cores.theta));
    const variogram = layered([
      [own, cross],
      [cross, other],
    ]);
    return estimate(
      cokriging(samplesAt(cores, values), {
        secondary: { moisture },
        type: 'standardized',
        variogram,
        neighbors: NEIGHBORS,
      }),
    );
  });
  const { soil, warnings } = networks.predict(closed(texture, warn));
  warnings.forEach(warn);
  return { soil, theta: estimate(kriging(moisture, { variogram: layered(7.36e-4), neighbors: NEIGHBORS })) };
}

/** One soil for the whole site, from the means of the cores and of the readings. */
export function homogeneousSite({ cores, readings }) {
  const typical = (values, key) => (key.startsWith('theta') ? mean(values) : Math.exp(mean(values.map(Math.log))));
  return { soil: mapValues(cores.soil, typical), theta: mean(readings.theta) };
}

/**
 * Sites that all honor the data. Site k has simulated moisture; texture that is its regression on that moisture plus
 * a simulated residual; bootstrap network k; and simulated residuals of log α, log n and log Ks from the networks.
 */
export function* simulateSites({ cores, readings }, networks, grid, realizations) {
  const conditional = (places, values, seed) =>
    simulate(samplesAt(places, values), grid, {
      method: 'gaussian',
      transform: 'none',
      variogram: layered(covariance(values, values)),
      neighbors: NEIGHBORS,
      realizations,
      seed,
    });
  const moistures = conditional(readings, readings.theta, 1);
  const textures = mapValues(cores.texture, (values, _, index) => {
    const slope = covariance(values, cores.theta) / covariance(cores.theta, cores.theta);
    return {
      slope,
      residuals: conditional(
        cores,
        values.map((value, i) => value - slope * cores.theta[i]),
        10 + index,
      ),
    };
  });
  const fitted = networks.predict(cores.texture).soil;
  const { alpha, n, ks } = cores.soil;
  const misfits = mapValues({ alpha, n, ks }, (values, key, index) =>
    conditional(
      cores,
      values.map((value, i) => Math.log(value / fitted[key][i])),
      20 + index,
    ),
  );

  for (let k = 0; k < realizations; k++) {
    const theta = moistures.realization(k).map((value) => Math.max(value, 0));
    const texture = mapValues(textures, ({ slope, residuals }) =>
      residuals.realization(k).map((value, i) => value + slope * theta[i]),
    );
    const { soil } = networks.predict(closed(texture), { member: k });
    const varied = mapValues(misfits, (misfit, key) =>
      misfit.realization(k).map((value, i) => soil[key][i] * Math.exp(value)),
    );
    yield { soil: { ...soil, ...varied, n: varied.n.map((value) => Math.max(value, 1.1)) }, theta };
  }
}
