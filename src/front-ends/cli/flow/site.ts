// A flow case whose soil comes from boreholes: the run on the best estimate, and bands from runs on simulated sites.
import { exactQuantiles } from '../../../../bindings/summaries.js';
import { counted } from '../../../core/errors.js';
import { warning } from '../../../core/warnings.js';
import { flow, type FlowCase } from '../../../index.js';
import { printWarnings } from '../messages.js';
import { withProgress } from '../progress.js';
import { inLines } from '../soil/columns.js';
import { withWorkers, type WorkerFlags } from '../workers.js';
import type { CaseFile } from './case-file.js';
import { BAND_SHARES, MEASURES, type Bands, type FlowRun } from './run.js';
import { modelSite, type SiteFields } from './site-fields.js';
import { readSite } from './site-tables.js';

/** The readings give the start, unless the case has one of its own. */
function caseOn(flowCase: FlowCase, { soil, theta }: SiteFields): FlowCase {
  const { initial } = flowCase;
  const hasOwn = (initial?.head ?? initial?.theta ?? initial?.waterTable) !== undefined;
  return {
    ...flowCase,
    soil: { ...flowCase.soil, ...soil },
    initial: theta && !hasOwn ? { ...initial, theta } : initial,
  };
}

function bandsOf(runs: readonly FlowRun['outputs'][]): Bands {
  const bands = Object.entries(MEASURES).map(([name, { valueOf }]) => {
    const byTime = runs[0].map((_, time) => {
      const known = runs
        .map((outputs) => Float64Array.of(valueOf(outputs[time])))
        .filter(([value]) => !Number.isNaN(value));
      return known.length > 0 ? exactQuantiles(known, BAND_SHARES).map(([value]) => value) : [NaN, NaN, NaN];
    });
    const [low, median, high] = BAND_SHARES.map((_, k) => byTime.map((quantiles) => quantiles[k]));
    return [name, { low, median, high }];
  });
  return { realizations: runs.length, ...Object.fromEntries(bands) };
}

export function runSite(file: CaseFile, flags: WorkerFlags, fields: boolean): Promise<FlowRun> {
  const { flowCase, originOf } = file;
  return withWorkers('Simulating sites', flags, async (pool, onProgress) => {
    const site = await readSite(file, pool);
    const model = await modelSite(site, pool);
    const best = caseOn(flowCase, await model.estimate());
    const result = await withProgress('Simulating', (report) =>
      inLines(originOf, () => flow(best, { fields, onProgress: report })),
    );
    if (site.realizations === 0 || result.failure) return result;

    async function* cases(): AsyncGenerator<FlowCase> {
      for await (const each of model.simulate()) yield { ...caseOn(flowCase, each), observations: undefined };
    }
    const runs: FlowRun['outputs'][] = [];
    const failures: string[] = [];
    for await (const { outputs, failure } of pool.flow(cases(), { fields: false })) {
      if (failure) failures.push(failure.message);
      else runs.push(outputs);
      onProgress?.(runs.length + failures.length, site.realizations);
    }
    if (failures.length > 0)
      printWarnings([
        warning(
          'sites-left-out',
          `${counted(failures.length, 'simulated site')} stopped early, and the bands leave them out. ${failures[0]}`,
        ),
      ]);
    return runs.length > 0 ? { ...result, bands: bandsOf(runs) } : result;
  });
}
