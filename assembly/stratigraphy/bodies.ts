import { Doubles, Integers } from '../memory/arrays';

/** Numbers, from 1, the bodies of cells that equal 1 and share faces. Other cells get 0. */
export function labelBodies(cells: Doubles, width: i32, length: i32, height: i32): Integers {
  const count = width * length * height;
  const bodies = Integers.zeros(count);
  const waiting = Integers.uninitialized(count);
  for (let start = 0, body = 0; start < count; start++) {
    if (cells[start] != 1 || bodies[start]) continue;
    bodies[start] = ++body;
    waiting[0] = start;
    for (let left = 1; left > 0;) {
      const cell = waiting[--left];
      for (let face = 0; face < 6; face++) {
        const stride = face < 2 ? 1 : face < 4 ? width : width * length;
        const along = face < 2 ? width : face < 4 ? length : height;
        const way = 2 * (face & 1) - 1;
        const next = cell + way * stride;
        if (<u32>(((cell / stride) % along) + way) >= <u32>along || cells[next] != 1 || bodies[next]) continue;
        bodies[next] = body;
        waiting[left++] = next;
      }
    }
  }
  return bodies;
}
