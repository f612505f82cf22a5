// From a site's boreholes to its soil and its initial moisture, after Ye et al. (2007): the best estimate, and random
// sites that all honor the same data.
import { addToField } from '../../../../bindings/flow.js';
import { pick, rowsWhere } from '../../../core/columns.js';
import { rounded } from '../../../core/errors.js';
import { warning } from '../../../core/warnings.js';
import {
  cokriging,
  kriging,
  normalizeTexture,
  type KrigingModel,
  type Samples,
  type Soil,
  type Targets,
} from '../../../index.js';
import type { Pool } from '../../../parallel/index.js';
import { note, printWarnings } from '../messages.js';
import type { Columns } from '../soil/cores.js';
import { centersOf } from './run.js';
import type { Site } from './site-tables.js';

const NEIGHBORS = 24;
/** Fewer cores say nothing about how far the networks miss at this site. */
const LEAST_MEASURED = 5;
/** Soils with a lower n are very slow to solve, and differ from those with this one only at saturation. */
const LEAST_N = 1.05;
const FRACTION_NAMES = /sand|silt|clay|gravel/i;

export interface SiteFields {
  readonly soil: Soil;
  readonly theta?: Float64Array;
}

export interface SiteModel {
  estimate(): Promise<SiteFields>;
  simulate(): AsyncGenerator<SiteFields>;
}

/** A variable with the model that is fitted to it. */
interface Variable {
  readonly samples: Samples;
  readonly transform: 'none' | 'log';
  readonly model: KrigingModel;
}

async function mapEach<From, To>(
  parts: Record<string, From>,
  change: (part: From, name: string, index: number) => To | Promise<To>,
): Promise<Record<string, To>> {
  const changed: [string, To][] = [];
  for (const [name, part] of Object.entries(parts)) changed.push([name, await change(part, name, changed.length)]);
  return Object.fromEntries(changed);
}

/** Fractions that are estimated one by one can be negative, and do not keep their sum. */
function closeTexture({ cores }: Site, inputs: Columns): Columns {
  const names = Object.keys(inputs).filter((name) => FRACTION_NAMES.test(name));
  const sums = cores.places.x.map((_, row) => names.reduce((sum, name) => sum + cores.inputs[name][row], 0));
  const total = [100, 1].find((whole) => names.length > 1 && !sums.some((sum) => Math.abs(sum / whole - 1) > 0.05));
  const nonNegative = Object.fromEntries(names.map((name) => [name, inputs[name].map((value) => Math.max(value, 0))]));
  return { ...inputs, ...(total ? normalizeTexture(nonNegative, { total }).fractions : nonNegative) };
}

/** The ranges and the anisotropy come from the variable with the most samples. Each then has its own sill and nugget. */
function shapeOf({ variogram, moisture, cores }: Site): string {
  if (variogram !== undefined) return variogram;
  const [name, values] = moisture
    ? ['the moisture', moisture.values]
    : (Object.entries(cores.inputs).find(([, own]) => new Set(own).size > 2) ?? Object.entries(cores.inputs)[0]);
  const fitted = kriging(
    { ...(moisture ?? cores).places, values },
    { variogram: 'nugget+exponential(verticalRatio=fit)', neighbors: NEIGHBORS },
  );
  // Remarks on the sill do not matter here, but those on rows of the table do.
  printWarnings(
    fitted.warnings.filter(({ rows }) => rows.length > 0),
    (moisture ?? cores).table,
  );
  const { range = 1, verticalRatio = 1 } = fitted.variogram.find(({ type }) => type === 'exponential') as {
    range?: number;
    verticalRatio?: number;
  };
  const shape = `nugget+exponential(range=${rounded(range, 4)}, verticalRatio=${rounded(verticalRatio, 4)})`.replace(
    /(?<=\d),(?=\d)/g,
    '',
  );
  note(`Variogram, from ${name}: ${shape}`);
  return shape;
}

/** Each core's α, n − 1 and Ks over the networks'. Texture explains only a part of them, and the rest is also layered. */
function misfitsOf({ cores, networks }: Site): Record<string, Samples> {
  const { soil } = networks.predict(cores.inputs);
  const misfits = (['alpha', 'n', 'ks'] as const).flatMap((key) => {
    const base = key === 'n' ? 1 : 0;
    const ratios =
      cores.measured[key]?.map((value, row) => (value - base) / (soil[key][row] - base)) ?? new Float64Array(0);
    const rows = rowsWhere(ratios.length, (row) => ratios[row] > 0);
    const places = Object.entries(cores.places).map(([axis, along]) => [axis, pick(along, rows)]);
    return rows.length < LEAST_MEASURED ? [] : [[key, { ...Object.fromEntries(places), values: pick(ratios, rows) }]];
  });
  return Object.fromEntries(misfits);
}

export async function modelSite(site: Site, pool: Pool): Promise<SiteModel> {
  const { domain, cores, moisture, networks, realizations, seed } = site;
  const [x, y, z] = centersOf(domain, 0, domain.count);
  const targets: Targets = domain.thickness.every((own) => own === 1) ? domain.grid : { x, y, z };
  const shared = { variogram: shapeOf(site), neighbors: NEIGHBORS };
  const fit = (samples: Samples, transform: Variable['transform'] = 'none'): Variable => ({
    samples,
    transform,
    model: kriging(samples, { ...shared, transform }),
  });
  const theta = moisture && fit({ ...moisture.places, values: moisture.values });
  const misfits = await mapEach(misfitsOf(site), (samples) => fit(samples, 'log'));
  const thetaAtCores = theta?.model.predict(cores.places, { variance: false }).estimate;
  const inputs = await mapEach(cores.inputs, (values) => {
    const samples = { ...cores.places, values };
    if (!theta) return { model: fit(samples).model, slope: 0, residuals: samples };
    const model = cokriging(samples, {
      ...shared,
      secondary: { moisture: theta.samples },
      type: 'standardized',
      intrinsic: true,
    });
    const [cross, own] = [0, 1].map((row) => model.variogram.reduce((sum, { sill }) => sum + sill[row][1], 0));
    const slope = own > 0 ? cross / own : 0;
    return { model, slope, residuals: { ...samples, values: addToField(values, -slope, thetaAtCores!) } };
  });
  printWarnings(Object.values(inputs)[0].model.warnings, cores.table);

  const soilOf = async (texture: Columns, factors: Columns, member?: number): Promise<Soil> => {
    const { soil, warnings } = await pool.predict(networks, closeTexture(site, texture), { member });
    if (member === undefined)
      printWarnings(warnings.map((each) => ({ ...each, message: each.message.replace('target', 'cell') })));
    const scaled = (key: 'alpha' | 'n' | 'ks', base = 0): Float64Array =>
      soil[key].map((value, i) => base + (value - base) * (factors[key]?.[i] ?? 1));
    return {
      ...soil,
      alpha: scaled('alpha'),
      n: scaled('n', 1).map((n) => Math.min(Math.max(n, LEAST_N), 20)),
      ks: scaled('ks'),
    };
  };
  const asMoisture = (values?: Float64Array): Float64Array | undefined =>
    values?.map((value) => Math.min(Math.max(value, 0), 1));

  return {
    async estimate() {
      const estimateOf = async ({ model }: Pick<Variable, 'model'>): Promise<Float64Array> =>
        (await pool.predict(model, targets, { variance: false })).estimate;
      const medianOf = async ({ model }: Variable): Promise<Float64Array> =>
        (await pool.predict(model, targets, { quantiles: [0.5] })).quantiles![0];
      const soil = await soilOf(await mapEach(inputs, estimateOf as never), await mapEach(misfits, medianOf));
      return { soil, theta: asMoisture(theta && (await estimateOf(theta))) };
    },

    /** A texture is its regression on that site's moisture, plus a simulated residual. Each site has one of the networks. */
    async *simulate() {
      if (Object.keys(misfits).length < 3) {
        const text = `Under ${LEAST_MEASURED} cores have alpha, n and ks, so the bands leave out how far soils stray from what their texture suggests. They are too narrow.`;
        printWarnings([warning('narrow-bands', text)]);
      }
      const draw = async (
        { samples, transform, model }: Variable,
        stream: number,
      ): Promise<() => Promise<Float64Array>> => {
        const options = {
          ...shared,
          variogram: model.variogram,
          transform,
          drift: 'constant',
          realizations,
          seed: 100 * seed + stream,
        } as const;
        const fields = (await pool.simulate(samples, targets, { ...options, method: 'gaussian' })).slice();
        return async () => (await fields.next()).value;
      };
      const nextTheta = theta && (await draw(theta, 0));
      const nextMisfits = await mapEach(misfits, (misfit, _, index) => draw(misfit, 1 + index));
      const nextResiduals = await mapEach(inputs, ({ residuals }, _, index) => draw(fit(residuals), 10 + index));
      for (let k = 0; k < realizations; k++) {
        const moistures = asMoisture(await nextTheta?.());
        const texture = await mapEach(nextResiduals, async (next, name) =>
          moistures ? addToField(await next(), inputs[name].slope, moistures) : next(),
        );
        yield {
          soil: await soilOf(texture, await mapEach(nextMisfits, (next) => next()), k % networks.networks),
          theta: moistures,
        };
      }
    },
  };
}
