// The Global Soil Hydraulic Properties data (Gupta et al. 2022, doi:10.5281/zenodo.6640246, CC BY 4.0), for training.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';

/** In centimeters: where retention curves are compared. */
export const SUCTIONS = [0, 10, 30, 60, 100, 300, 1000, 3000, 15000];
/** A source with this many profiles has a full vote, and no source has more. */
const FULL_VOTE = 50;
/** A source with fewer values of Ks says too little about its own method for them to be used. */
const LEAST_KS = 10;

export const sum = (values) => values.reduce((a, b) => a + b, 0);

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return groups;
}

/** Moisture at a suction, from θr, θs, ln α and ln n. */
export function moistureAt([thetaR, thetaS, logAlpha, logN], suction) {
  const n = Math.exp(logN);
  return thetaR + (thetaS - thetaR) * (1 + (Math.exp(logAlpha) * suction) ** n) ** (1 / n - 1);
}

/** Gives each row its share of its source's vote, evenly among the profiles and then among a profile's layers. */
function vote(rows, key) {
  for (const own of groupBy(rows, ({ source }) => source).values()) {
    const profiles = groupBy(own, ({ profile }) => profile);
    for (const layers of profiles.values())
      for (const row of layers) row[key] = 1 / Math.max(profiles.size, FULL_VOTE) / layers.length;
  }
}

/** Each row has its `targets` (θr, θs, ln α, ln n, ln Ks), its `curve`, and its weights for retention and for Ks. */
export function readGshp(path) {
  const { data } = Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true });
  const rows = data.map(({ source, profile, sand, silt, clay, theta_r, theta_s, alpha, n, ks }) => {
    // Florida's values are in cm/h: in sand, loam and clay alike, their logarithms lie about log 24 under the others'.
    const perDay = source === 'Florida_database' ? 24 * ks : ks;
    const targets = [theta_r, theta_s, Math.log(alpha), Math.log(n), ks > 0 ? Math.log(perDay) : NaN];
    const curve = SUCTIONS.map((suction) => moistureAt(targets, suction));
    return { source, profile: `${source} ${profile}`, sand, silt, clay, targets, curve, weight: 0, ksWeight: 0 };
  });
  const measured = groupBy(
    rows.filter(({ targets }) => !Number.isNaN(targets[4])),
    ({ source }) => source,
  );
  vote(rows, 'weight');
  vote([...measured.values()].filter(({ length }) => length >= LEAST_KS).flat(), 'ksWeight');
  return rows;
}
