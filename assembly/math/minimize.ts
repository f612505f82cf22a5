import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';

export abstract class Objective {
  /** Infinity or NaN marks a point that is not allowed. Whatever this allocates is released after each call. */
  abstract valueAt(point: Doubles): f64;
}

function evaluate(objective: Objective, point: Doubles): f64 {
  const mark = arenaMark();
  const value = objective.valueAt(point);
  arenaRelease(mark);
  return isNaN(value) ? Infinity : value;
}

/** result = origin + factor · (toward − origin) */
function moveAlong(result: Doubles, origin: Doubles, toward: Doubles, factor: f64, size: i32): void {
  for (let k = 0; k < size; k++) result[k] = origin[k] + factor * (toward[k] - origin[k]);
}

/**
 * Nelder and Mead's simplex search from `point`, which it moves to the best place found. It stops when the
 * simplex's values lie within `tolerance`, and returns the least. Only comparisons steer it, so round-off in the
 * objective (from a change of units, say) almost never changes the answer.
 */
export function minimize(
  objective: Objective,
  point: Doubles,
  steps: Doubles,
  size: i32,
  tolerance: f64,
  maxSteps: i32,
): f64 {
  const mark = arenaMark();
  const vertices = Doubles.uninitialized((size + 1) * size);
  const values = Doubles.uninitialized(size + 1);
  const order = Integers.sequence(size + 1);
  const center = Doubles.uninitialized(size);
  const reflected = Doubles.uninitialized(size);
  const trial = Doubles.uninitialized(size);
  for (let i = 0; i <= size; i++) {
    const vertex = vertices.from(i * size);
    vertex.copy(point, size);
    if (i > 0) vertex[i - 1] += steps[i - 1];
    values[i] = evaluate(objective, vertex);
  }

  for (let step = 0; ; step++) {
    for (let i = 1; i <= size; i++) {
      for (let j = i; j > 0 && values[order[j]] < values[order[j - 1]]; j--) order.swap(j, j - 1);
    }
    const best = order[0];
    const worst = order[size];
    if (!(values[worst] - values[best] > tolerance) || step == maxSteps) break;

    const worstVertex = vertices.from(worst * size);
    center.fill(0, size);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < size; k++) center[k] += vertices[order[i] * size + k] / size;
    }
    moveAlong(reflected, center, worstVertex, -1, size);
    const reflectedValue = evaluate(objective, reflected);
    const improves = reflectedValue < values[order[size - 1]];
    let trialValue: f64 = Infinity;
    if (!improves || reflectedValue < values[best]) {
      moveAlong(trial, center, worstVertex, improves ? -2 : reflectedValue < values[worst] ? -0.5 : 0.5, size);
      trialValue = evaluate(objective, trial);
    }

    if (trialValue < min(reflectedValue, values[worst])) {
      worstVertex.copy(trial, size);
      values[worst] = trialValue;
    } else if (improves) {
      worstVertex.copy(reflected, size);
      values[worst] = reflectedValue;
    } else {
      for (let i = 1; i <= size; i++) {
        const vertex = vertices.from(order[i] * size);
        moveAlong(vertex, vertices.from(best * size), vertex, 0.5, size);
        values[order[i]] = evaluate(objective, vertex);
      }
    }
  }

  point.copy(vertices.from(order[0] * size), size);
  const least = values[order[0]];
  arenaRelease(mark);
  return least;
}
