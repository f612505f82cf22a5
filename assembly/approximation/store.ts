import { allocate, arenaMark, arenaRelease } from '../memory/runtime';

/**
 * Room, set aside with a cached model, for objects that are made during calls and outlive them. Once it has
 * overflowed, objects go to the call's own memory, and the owner must forget all of them before the next call.
 */
@final
export class Store {
  overflowed: bool = false;
  /** The first free byte. Setting it back frees what came after. */
  top: usize;
  private readonly start: usize;
  private readonly end: usize;
  private arenaTop: usize = 0;

  constructor(bytes: usize) {
    const start = allocate(bytes);
    this.start = start;
    this.top = start;
    this.end = start + bytes;
  }

  clear(): void {
    this.top = this.start;
    this.overflowed = false;
  }

  /** What is allocated from here to `close`, which must be no more than these bytes, is stored. */
  open(bytes: usize): void {
    if (bytes > this.end - this.top) this.overflowed = true;
    if (this.overflowed) return;
    this.arenaTop = arenaMark();
    arenaRelease(this.top);
  }

  close(): void {
    if (this.overflowed) return;
    this.top = arenaMark();
    arenaRelease(this.arenaTop);
  }
}
