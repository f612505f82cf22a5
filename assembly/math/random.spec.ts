import { Integers } from '../memory/arrays';
import { Random, scramble } from './random';

const DRAWS = 100000;

describe('random streams', () => {
  it("start from SplitMix64's known first output", () => {
    expect(scramble(0x9e3779b97f4a7c15)).toBe(0xe220a8397b1dcdaf);
  });

  it('repeat for one seed and stream', () => {
    const random = new Random(7, 3);
    const first = random.normal();
    random.restart(7, 3);
    expect(random.normal()).toBe(first);
  });

  it('are uncorrelated between neighboring streams and seeds', () => {
    let acrossStreams = 0.0,
      acrossSeeds = 0.0;
    const a = new Random(0, 0),
      b = new Random(0, 0);
    for (let i = 0; i < DRAWS; i++) {
      a.restart(1, i);
      const value = a.normal();
      b.restart(1, i + 1);
      acrossStreams += value * b.normal();
      b.restart(2, i);
      acrossSeeds += value * b.normal();
    }
    expect(max(abs(acrossStreams), abs(acrossSeeds))).toBeLessThan(4 * sqrt(<f64>DRAWS));
  });

  it('give normals with the right moments, within four standard errors', () => {
    const random = new Random(1, 0);
    let first = 0.0,
      second = 0.0,
      fourth = 0.0;
    for (let i = 0; i < DRAWS; i++) {
      const value = random.normal();
      first += value / DRAWS;
      second += (value * value) / DRAWS;
      fourth += (value * value * value * value) / DRAWS;
    }
    expect(abs(first)).toBeLessThan(4 * sqrt(1.0 / DRAWS));
    expect(abs(second - 1)).toBeLessThan(4 * sqrt(2.0 / DRAWS));
    expect(abs(fourth - 3)).toBeLessThan(4 * sqrt(96.0 / DRAWS));
  });

  it('shuffle into every order equally often', () => {
    const random = new Random(1, 0);
    const counts = Integers.zeros(9);
    for (let i = 0; i < 60000; i++) {
      const order = random.shuffle(Integers.sequence(3), 3);
      counts[3 * order[0] + order[1]] += 1;
    }
    for (let i = 0; i < 9; i++) if (i % 4 != 0) expect(abs(counts[i] - 10000)).toBeLessThan(370);
  });
});
