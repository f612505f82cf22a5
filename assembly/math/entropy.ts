import { Doubles } from '../memory/arrays';

/** Rizzo and Dougherty's sureness, 1 − H / ln K, with H the entropy of K classes. All but the first `count` have probability 0. */
export function sureness(probabilities: Doubles, count: i32, classCount: i32): f64 {
  let entropy = 0.0;
  for (let k = 0; k < count; k++) {
    const probability = probabilities[k];
    if (probability > 0 && probability < 1) entropy -= probability * Math.log(probability);
  }
  return entropy > 0 ? max(0, 1 - entropy / Math.log(classCount)) : 1;
}
