// One run of the solver through a plan's stops.
import { openSolver, Outcome, type Solver } from '../../../bindings/flow.js';
import { counted, rounded } from '../../core/errors.js';
import { at } from '../soil/parameters.js';
import { centerOf } from './domain.js';
import type { FlowPlan } from './read-case.js';
import type { FlowResult } from './types.js';

/** Cell-steps in one call of the binary: some hundredths of a second. */
const WORK_PER_CALL = 100_000;
const DRY_ADVICE = 'lessen it, or use negative rain with minHead';

export interface Run {
  readonly solver: Solver;
  /** Goes on to a later stop. With `exact`, heads and moistures agree there. */
  advance(to: number, exact: boolean, report: (time: number) => void): FlowResult['failure'];
}

function failureOf({ domain, setup }: FlowPlan, solver: Solver, time: number, outcome: Outcome): FlowResult['failure'] {
  const { worstCell, steps } = solver.status();
  const [x, y, z] = centerOf(domain, worstCell);
  const when = `time ${rounded(time, 7)}`;
  const where = `the cell at x = ${rounded(x, 10)}, y = ${rounded(y, 10)}, z = ${rounded(z, 10)}`;
  const advice =
    solver.theta()[worstCell] >= at(setup.soil.thetaS, worstCell)
      ? 'It is saturated. If a flux or an injection forces in more water than can leave, open a boundary, or use rain.'
      : `If a flux or an injection takes out more water than the soil can give, ${DRY_ADVICE}. Otherwise try smaller cells.`;
  const message =
    outcome === Outcome.Overdrawn
      ? `The soil ran dry at ${when}, in ${where}. A flux or an injection takes out more water than it can give: ${DRY_ADVICE}.`
      : outcome === Outcome.Stuck
        ? `The flow did not converge at ${when}, in ${where}. ${advice}`
        : `The flow reached only ${when} in ${counted(steps, 'step')}, slowest in ${where}. Raise steps.limit or steps.tolerance.`;
  return { time, x, y, z, message };
}

/** A run takes its boundaries and sources from whoever holds its solver. */
export function startRun(plan: FlowPlan): Run {
  const solver = openSolver(plan.setup);
  const mostAttempts = Math.ceil(WORK_PER_CALL / (plan.domain.count + 50));
  // Calls start short: an engine swaps in optimized code only between them.
  let attempts = 1;
  let from = 0;
  let stepsLeft = plan.stepLimit;
  return {
    solver,
    advance(to, exact, report) {
      for (;;) {
        const outcome = solver.advance(to - from, Math.min(attempts, stepsLeft), exact);
        attempts = Math.min(2 * attempts, mostAttempts);
        const { elapsed, steps } = solver.status();
        stepsLeft = plan.stepLimit - steps;
        if (outcome === Outcome.Arrived) return void (from = to);
        if (outcome !== Outcome.UnderWay || stepsLeft === 0) return failureOf(plan, solver, from + elapsed, outcome);
        report(from + elapsed);
      }
    },
  };
}
