import { addToField, momentsOf } from '../../../bindings/flow.js';
import { checkBoolean, checkKeys, invalidOption } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { MAX_RESULTS } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { balanceOf, seriesRecorder } from './balance.js';
import { checkLimit } from './domain.js';
import { scaleMoments } from './moments.js';
import { readFlowCase, type FlowPlan } from './read-case.js';
import { startRun, type Run } from './run.js';
import type { FlowCase, FlowOptions, FlowOutput, FlowResult, MassBalance } from './types.js';

const BALANCE_GOAL = 1e-6;

/** Gives all the runs the boundaries and the transpiration that begin at this time. */
function applyChanges({ sides, uptake }: FlowPlan, runs: readonly Run[], time: number): void {
  for (const { changes, first, conditionsAt } of sides) {
    if (!changes.has(time)) continue;
    const conditions = conditionsAt(time);
    for (const { solver } of runs) solver.setBoundary(first, conditions);
  }
  if (uptake?.changes.has(time)) for (const { solver } of runs) solver.setTranspiration(...uptake.demandAt(time));
}

const changesAt = ({ sides, uptake }: FlowPlan, time: number): boolean =>
  [...sides, uptake].some((part) => part?.changes.has(time));

const inTwin = (failure: FlowResult['failure']): FlowResult['failure'] =>
  failure && {
    ...failure,
    message: `${failure.message} This was the twin run without injections, which baseline: 'initial' leaves out.`,
  };

function closingWarnings({
  failure,
  balance,
  outputs,
}: Pick<FlowResult, 'failure' | 'balance' | 'outputs'>): Warning[] {
  const warnings = failure ? [warning('no-convergence', failure.message)] : [];
  if (!(balance.relativeError <= BALANCE_GOAL)) {
    const text = `The mass balance is off by ${rounded(balance.relativeError, 2)} of the water that moved. Check the units and the cell sizes.`;
    warnings.push(warning('mass-balance', text));
  }
  const lost = outputs.find(({ balance, moments }) => balance.injected !== 0 && Number.isNaN(moments.center.z));
  if (lost) {
    const text = `The plume has no center or spread at time ${rounded(lost.time, 7)}, because the soil has lost about as much water as it gained. plumeMoments can leave out cells below a threshold.`;
    warnings.push(warning('no-plume', text));
  }
  return warnings;
}

/**
 * Solves Richards' equation for variably saturated flow. A run that cannot go on does not throw: it returns the
 * outputs so far, with `failure`.
 *
 * @example
 * const { outputs, series } = flow({
 *   units: { length: 'cm', time: 'd' },
 *   grid: { cells: [1, 1, 100], size: [1, 1, 1] },
 *   soil: { thetaR: 0.078, thetaS: 0.43, alpha: 0.036, n: 1.56, ks: 25 },
 *   initial: { head: -100 },
 *   weather: { time: ['2020-01-01', '2020-01-02'], rain: [10, 0], evaporation: [1, 2], unit: 'mm' },
 *   boundaries: { bottom: 'free-drainage' },
 *   times: [2],
 * });
 */
export function flow(flowCase: FlowCase, options: FlowOptions = {}): FlowResult {
  const { onOutput, fields = true } = checkKeys('flow', options, [...PROGRESS_KEYS, 'onOutput', 'fields']);
  if (onOutput !== undefined && typeof onOutput !== 'function') throw invalidOption('onOutput', 'a function', onOutput);
  const plan = readFlowCase(flowCase);
  const { domain, times, stops, injections, observer, start } = plan;
  const { grid, thickness } = domain;
  const injects = injections.size > 0;
  if (checkBoolean('fields', fields))
    checkLimit(
      'heads and moistures to return',
      (injects ? 3 : 2) * domain.count * times.length,
      MAX_RESULTS,
      'Ask for fewer times, or take them from onOutput with fields: false.',
    );
  const report = progressReporter(options, times.at(-1)!);
  const run = startRun(plan);
  const twin = plan.twin ? startRun(plan) : undefined;
  const { solver } = run;
  const initial = solver.theta();
  const sumsOf = (theta: Float64Array, baseline: Float64Array): Float64Array =>
    momentsOf(grid.count, thickness, [theta, baseline]);
  const balanceAt = (theta: Float64Array): MassBalance => balanceOf(domain, solver.status(), sumsOf(theta, initial));
  const outputAt = (time: number): FlowOutput => {
    const [theta, baseline] = [solver.theta(), twin?.solver.theta() ?? initial];
    return {
      time,
      head: solver.head(),
      theta,
      ...(injects && { gain: addToField(theta, -1, baseline) }),
      balance: balanceAt(theta),
      moments: scaleMoments(grid, sumsOf(theta, baseline)),
    };
  };

  const recorder = seriesRecorder(domain);
  const outputs: FlowOutput[] = [];
  let failure: FlowResult['failure'];
  for (let stop = 0; !failure; stop++) {
    const time = stops[stop];
    if (stop > 0) recorder.record(time, solver.status());
    if (observer?.times.has(time)) observer.record(time, solver.theta());
    if (time === times[outputs.length]) {
      const output = outputAt(time);
      const none = new Float64Array(0);
      outputs.push(fields ? output : { ...output, head: none, theta: none, ...(injects && { gain: none }) });
      onOutput?.(output);
    }
    report(time);
    if (stop + 1 === stops.length) break;
    applyChanges(plan, twin ? [run, twin] : [run], time);
    if (injections.has(time)) solver.changeInjections(injections.get(time)!);
    const next = stops[stop + 1];
    const isOutput = next === times[outputs.length];
    failure = run.advance(next, isOutput || !!observer?.times.has(next), report);
    // The twin has no need to stop for injections and observations.
    if (twin && !failure && (isOutput || changesAt(plan, next)))
      failure = inTwin(twin.advance(next, isOutput, () => report(next * (1 - 1e-12))));
  }

  const balance = balanceAt(solver.theta());
  const { steps, repeatedSteps, iterations } = solver.status();
  return {
    grid,
    ...(flowCase.grid.layers !== undefined && { layers: domain.layers }),
    ...(start && { start }),
    outputs,
    series: recorder.series(),
    balance,
    ...(failure && { failure }),
    ...(observer && { comparison: observer.compare() }),
    effort: { steps, repeatedSteps, iterations },
    warnings: [...domain.warnings, ...closingWarnings({ failure, balance, outputs })],
  };
}
