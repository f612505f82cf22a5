import { Doubles } from '../memory/arrays';
import { minimize, Objective } from './minimize';

class Rosenbrock extends Objective {
  valueAt(point: Doubles): f64 {
    const bend = point[1] - point[0] * point[0];
    return point[0] < -1.5 ? NaN : 100 * bend * bend + (1 - point[0]) * (1 - point[0]);
  }
}

describe('the simplex search', () => {
  it("follows Rosenbrock's valley, past forbidden points", () => {
    const point = Doubles.zeros(2).fill(-1.2, 1);
    expect(minimize(new Rosenbrock(), point, Doubles.zeros(2).fill(-1, 2), 2, 1e-16, 1000)).toBeLessThan(1e-14);
    expect(abs(point[0] - 1) + abs(point[1] - 1)).toBeLessThan(1e-6);
  });
});
