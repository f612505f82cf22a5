// Time is simulated, and so are the workers.
import { beforeEach, expect, it } from 'vitest';
import { cut, inOrder } from '../../src/parallel/in-order.js';
import { workersWhenLong } from '../../src/parallel/when-long.js';

let clock;
let threads;
beforeEach(() => (clock = threads = 0));

function startThread(onReply) {
  threads++;
  return { post: (request) => request && setTimeout(onReply, 0, { result: 'worker' }), hold() {}, stop() {} };
}

/** Who did each of the pieces, when one takes so many milliseconds. */
async function doers(workers, count, milliseconds, bytes) {
  const compute = ({ start, end }, { onProgress }) => {
    for (let done = 1; done <= end - start; done++) {
      clock += milliseconds;
      onProgress(done, end - start);
    }
    return 'here';
  };
  const executor = workersWhenLong(workers, startThread, () => clock);
  const found = [];
  for await (const [{ start, end }, doer] of inOrder(executor, { count, compute, bytes }, cut(count, workers), {}))
    found.push(...Array(end - start).fill(doer));
  expect(found).toHaveLength(count);
  return [...new Set(found)];
}

it('short work starts no worker', async () => {
  expect([await doers(2, 1000, 1), threads]).toEqual([['here'], 0]);
});

it('long work moves after a short trial', async () => {
  expect([await doers(2, 1000, 10), threads]).toEqual([['worker'], 2]);
  expect(clock).toBeLessThan(250);
});

it('a task that is mostly done is finished here', async () => {
  expect(await doers(2, 8, 500)).toEqual(['here', 'worker']);
});

it('one worker means this thread, and so does one task', async () => {
  expect([await doers(1, 1000, 10), await doers(4, 1, 5000), threads]).toEqual([['here'], ['here'], 0]);
});

it('large jobs get fewer workers', async () => {
  await doers(8, 1000, 10, 120e6);
  expect(threads).toBe(3);
});
