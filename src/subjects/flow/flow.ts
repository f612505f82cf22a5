import { momentsOf, openSolver, type Solver, type SolverStatus } from '../../../bindings/flow.js';
import { checkBoolean, checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { counted, rounded } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { MAX_RESULTS } from '../../core/tiles.js';
import { warning } from '../../core/warnings.js';
import { readBoundaries, readTimes, type OpenSide } from './boundaries.js';
import { centerOf, checkLimit, readDomain, readInitialHead, readSoilField, type Domain } from './domain.js';
import { readInjections } from './injections.js';
import { scaleMoments } from './moments.js';
import { readObservations } from './observations.js';
import { SIDES, type FlowCase, type FlowOptions, type FlowOutput, type FlowResult, type MassBalance } from './types.js';

/** Cell-steps in one call of the binary: some hundredths of a second. */
const WORK_PER_CALL = 100_000;
const BALANCE_GOAL = 1e-6;

function readSteps(
  steps: FlowCase['steps'] = {},
  usualLimit: number,
  lastTime: number,
): { tolerance: number; maxStep: number; limit: number } {
  checkKeys('steps', steps, ['tolerance', 'longest', 'limit']);
  const limit = checkNumber('steps.limit', steps.limit ?? usualLimit, { whole: true, min: 1 });
  const maxStep = checkNumber('steps.longest', steps.longest ?? Infinity, { above: 0, unlimited: true });
  if (lastTime / maxStep > limit)
    throw invalidOption('steps.longest', `at least ${rounded(lastTime / limit)} to finish within steps.limit`, maxStep);
  return { tolerance: checkNumber('steps.tolerance', steps.tolerance ?? 0.2, { min: 1e-4, max: 10 }), maxStep, limit };
}

function facesOf(sides: readonly OpenSide[]): { faceCells: Int32Array; faceSides: Int32Array; firsts: number[] } {
  const firsts = [0];
  for (const { cells } of sides) firsts.push(firsts.at(-1)! + cells.length);
  const [faceCells, faceSides] = [0, 1].map(() => new Int32Array(firsts.at(-1)!));
  sides.forEach(({ cells, side }, index) => {
    faceCells.set(cells, firsts[index]);
    faceSides.fill(side, firsts[index]);
  });
  return { faceCells, faceSides, firsts };
}

/** `sums` are the moments of the gain in moisture. */
function balanceOf({ cellVolume, count }: Domain, status: SolverStatus, sums: Float64Array): MassBalance {
  const volumes = status.sides.map((amount) => amount * cellVolume);
  const [inflow, outflow] = [0, 1].map((way) => SIDES.reduce((sum, _, side) => sum + volumes[2 * side + way], 0));
  const [injected, ponded, runoff, storageChange, moved] = [
    status.injected,
    status.ponded,
    status.runoff,
    sums[0],
    sums[10] / 2,
  ].map((amount) => amount * cellVolume);
  const error = storageChange - (inflow - outflow + injected);
  // Where nothing moves, round-off must not count as a large share of it.
  const scale = Math.max(
    inflow + Math.max(injected, 0),
    outflow - Math.min(injected, 0),
    moved,
    1e-5 * count * cellVolume,
  );
  const sides = Object.fromEntries(
    SIDES.map((name, side) => [name, volumes[2 * side] - volumes[2 * side + 1]]),
  ) as MassBalance['sides'];
  return {
    inflow,
    outflow,
    sides,
    injected,
    storageChange,
    error,
    relativeError: Math.abs(error) / scale,
    ponded,
    runoff,
  };
}

function failureOf({ grid }: Domain, solver: Solver, time: number, stuck: boolean): NonNullable<FlowResult['failure']> {
  const { worstCell, steps } = solver.status();
  const [x, y, z] = centerOf(grid, worstCell);
  const where = `x = ${rounded(x, 10)}, y = ${rounded(y, 10)}, z = ${rounded(z, 10)}`;
  const advice =
    solver.head()[worstCell] >= 0
      ? 'It is saturated. If a flux or an injection forces in more water than can leave, open a boundary, or use rain.'
      : 'If a flux or an injection takes out more water than the soil can give, lessen it, or use negative rain with minHead. Otherwise try smaller cells.';
  const message = stuck
    ? `The flow did not converge at time ${rounded(time, 7)}, in the cell at ${where}. ${advice}`
    : `The flow reached only time ${rounded(time, 7)} in ${counted(steps, 'step')}, slowest in the cell at ${where}. Raise steps.limit or steps.tolerance.`;
  return { time, x, y, z, message };
}

/**
 * Solves Richards' equation for variably saturated flow. A run that cannot go on does not throw: it returns the
 * outputs so far, with `failure`.
 */
export function flow(flowCase: FlowCase, options: FlowOptions = {}): FlowResult {
  const { onOutput, fields = true } = checkKeys('flow', options, [...PROGRESS_KEYS, 'onOutput', 'fields']);
  if (onOutput !== undefined && typeof onOutput !== 'function') throw invalidOption('onOutput', 'a function', onOutput);
  checkKeys('the flow case', flowCase, [
    'grid',
    'soil',
    'initial',
    'boundaries',
    'injections',
    'times',
    'observations',
    'steps',
  ]);
  const domain = readDomain(flowCase.grid);
  const { grid, count, warnings } = domain;
  const times = readTimes('times', flowCase.times);
  const lastTime = times.at(-1)!;
  if (checkBoolean('fields', fields))
    checkLimit(
      'heads and moistures to return',
      2 * count * times.length,
      MAX_RESULTS,
      'Ask for fewer times, or take them from onOutput with fields: false.',
    );
  const soil = readSoilField(domain, flowCase.soil);
  const head = readInitialHead(domain, soil, flowCase.initial);
  const sides = readBoundaries(domain, head, flowCase.boundaries);
  const injections = readInjections(domain, flowCase.injections);
  const observer =
    flowCase.observations === undefined ? undefined : readObservations(domain, flowCase.observations, lastTime);
  const changes = [...sides, injections].flatMap((part) => [...part.changes]);
  const stops = Float64Array.from(new Set([0, ...times, ...changes, ...(observer?.times ?? [])]))
    .filter((time) => time <= lastTime)
    .sort();
  const { limit, ...stepping } = readSteps(
    flowCase.steps,
    100_000 + 1000 * stops.length + 100 * Math.max(...grid.count),
    lastTime,
  );
  const report = progressReporter(options, lastTime);

  const { firsts, ...faces } = facesOf(sides);
  const solver = openSolver({ cells: grid.count, size: grid.step, soil, head, ...faces, ...stepping });
  const initial = solver.theta();
  const measure = (theta: Float64Array): Pick<FlowOutput, 'balance' | 'moments'> => {
    const sums = momentsOf(grid.count, theta, initial, -Infinity);
    return { balance: balanceOf(domain, solver.status(), sums), moments: scaleMoments(grid, sums) };
  };

  // Calls start short: an engine swaps in optimized code only between them.
  let attempts = 1;
  let stepsMade = 0;
  const runTo = (from: number, to: number): FlowResult['failure'] => {
    for (;;) {
      const outcome = stepsMade < limit && solver.advance(to - from, Math.min(attempts, limit - stepsMade));
      attempts = Math.min(2 * attempts, Math.ceil(WORK_PER_CALL / (count + 50)));
      const { elapsed, steps } = solver.status();
      stepsMade = steps;
      if (outcome === 'arrived') return undefined;
      if (outcome !== 'under-way') return failureOf(domain, solver, from + elapsed, outcome === 'stuck');
      report(from + elapsed);
    }
  };

  const outputs: FlowOutput[] = [];
  let failure: FlowResult['failure'];
  for (let stop = 0; stop < stops.length && !failure; stop++) {
    const time = stops[stop];
    if (observer?.times.has(time)) observer.record(time, solver.theta());
    if (time === times[outputs.length]) {
      const theta = solver.theta();
      const output = { time, head: solver.head(), theta, ...measure(theta) };
      outputs.push(fields ? output : { ...output, head: new Float64Array(0), theta: new Float64Array(0) });
      onOutput?.(output);
    }
    report(time);
    if (time === lastTime) break;
    sides.forEach(
      (side, index) => side.changes.has(time) && solver.setBoundary(firsts[index], side.conditionsAt(time)),
    );
    if (injections.changes.has(time)) solver.setInjections(injections.activeAt(time));
    failure = runTo(time, stops[stop + 1]);
  }

  const { balance } = measure(solver.theta());
  if (failure) warnings.push(warning('no-convergence', failure.message));
  if (!(balance.relativeError <= BALANCE_GOAL))
    warnings.push(
      warning(
        'mass-balance',
        `The mass balance is off by ${rounded(balance.relativeError, 2)} of the water that moved. Check the units and the cell sizes.`,
      ),
    );
  const { steps, repeatedSteps, iterations } = solver.status();
  return {
    grid,
    outputs,
    balance,
    ...(failure && { failure }),
    ...(observer && { comparison: observer.compare() }),
    effort: { steps, repeatedSteps, iterations },
    warnings,
  };
}
