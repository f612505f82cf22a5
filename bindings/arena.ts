// The binary's memory is one stack: cached models at the bottom, and above them the scratch space of the current call.
import type { Core } from '../build/core.js';
import { AquifoldError } from './error.js';
import { instantiate } from './loaders/link.js';
import type { Pointer } from './pointer.js';

/** Once other models take more than this, the cache is emptied before something more is loaded. */
const CACHE_BYTES = 48 * 1024 * 1024;
/** The same for the model that is at work, whose parts would otherwise push each other out at every call. */
const OWN_BYTES = 512 * 1024 * 1024;

/** The binary's functions, and the means to move arrays in and out. Valid only inside `withArena`. */
export class Arena {
  readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  /** Uninitialized room for results. */
  doubles(count: number): Pointer<'Doubles'> {
    return this.core.reserve(8 * count) as Pointer<'Doubles'>;
  }

  integers(count: number): Pointer<'Integers'> {
    return this.core.reserve(4 * count) as Pointer<'Integers'>;
  }

  /** Copies an array in. `undefined` becomes the null pointer, which the binary tests with `.given`. */
  putDoubles(values: ArrayLike<number> | undefined): Pointer<'Doubles'> {
    if (!values) return 0 as Pointer<'Doubles'>;
    const pointer = this.doubles(values.length);
    new Float64Array(this.core.memory.buffer, pointer >>> 0, values.length).set(values);
    return pointer;
  }

  putIntegers(values: ArrayLike<number> | undefined): Pointer<'Integers'> {
    if (!values) return 0 as Pointer<'Integers'>;
    const pointer = this.integers(values.length);
    new Int32Array(this.core.memory.buffer, pointer >>> 0, values.length).set(values);
    return pointer;
  }

  putBytes(bytes: Uint8Array): number {
    const pointer = this.core.reserve(bytes.length);
    new Uint8Array(this.core.memory.buffer, pointer >>> 0, bytes.length).set(bytes);
    return pointer;
  }

  /** Copies equally long arrays in, one after another. */
  putColumns(columns: readonly ArrayLike<number>[]): Pointer<'Doubles'> {
    const length = columns[0]?.length ?? 0;
    const pointer = this.doubles(columns.length * length);
    const view = new Float64Array(this.core.memory.buffer, pointer >>> 0, columns.length * length);
    columns.forEach((column, index) => view.set(column, index * length));
    return pointer;
  }

  /** Copies an array out, starting `skip` elements after the pointer. */
  getDoubles(pointer: Pointer<'Doubles'>, count: number, skip = 0): Float64Array {
    const start = ((pointer >>> 0) + 8 * skip) as Pointer<'Doubles'>;
    this.core.canonicalizeNaN(start, count);
    return new Float64Array(this.core.memory.buffer, start, count).slice();
  }

  getIntegers(pointer: Pointer<'Integers'>, count: number): Int32Array {
    return new Int32Array(this.core.memory.buffer, pointer >>> 0, count).slice();
  }

  /** Copies out `columns` arrays that lie one after another. */
  getColumns(pointer: Pointer<'Doubles'>, columns: number, length: number): Float64Array[] {
    return Array.from({ length: columns }, (_, index) => this.getDoubles(pointer, length, index * length));
  }
}

interface Session {
  readonly arena: Arena;
  /** Where the stack starts. */
  readonly floor: number;
  /** `unowned` counts the bytes of an entry that no model has used yet. */
  cached: WeakMap<object, { loaded: unknown; unowned: number }>;
  /** The bytes that each model's entries take. */
  owned: WeakMap<object, number>;
  /** How many calls are under way whose memory will be released, and how many whose memory will stay. */
  working: number;
  loading: number;
}

let current: Session | undefined;
let owner: object | undefined;

/** Runs `work`, and counts all that it finds in the cache or puts there as one model's. `token` stands for that model. */
export function asOneModel<Result>(token: object, work: () => Result): Result {
  const outer = owner;
  owner ??= token;
  try {
    return work();
  } finally {
    owner = outer;
  }
}

/** An instance never gives memory back, so this drops it. Whatever was cached is loaded again when it is needed. */
export function releaseMemory(): void {
  current = undefined;
}

function openSession(): Session {
  const core = instantiate();
  return {
    arena: new Arena(core),
    floor: core.mark() >>> 0,
    cached: new WeakMap(),
    owned: new WeakMap(),
    working: 0,
    loading: 0,
  };
}

/** Turns a trap or a failed allocation into our own error. */
function explain(error: unknown, session: Session): unknown {
  const trapped = error instanceof WebAssembly.RuntimeError;
  if (!trapped && !(error instanceof RangeError)) return error;
  const { message } = error as Error;
  // The instance may be in any state, and dropping it also gives its memory back.
  if (current === session) current = undefined;
  if (trapped ? session.arena.core.ranOutOfMemory() : /alloc|memory/i.test(message)) {
    const advice = 'Use fewer samples, neighbors or cells at once. Models made earlier still work.';
    return new AquifoldError('out-of-memory', `There is not enough memory for this. ${advice}`, { cause: error });
  }
  return new AquifoldError('internal', `Aquifold failed (${message}). Please report this, with the input.`, {
    cause: error,
  });
}

function enter<Result>(
  work: (session: Session) => Result,
  keep: boolean,
  session = (current ??= openSession()),
): Result {
  const mark = session.arena.core.mark();
  let kept = false;
  const counter = keep ? 'loading' : 'working';
  session[counter]++;
  try {
    const result = work(session);
    kept = keep;
    return result;
  } catch (error) {
    throw explain(error, session);
  } finally {
    session[counter]--;
    if (!kept) session.arena.core.release(mark);
  }
}

/** Runs `work`, then releases all that it allocated. No pointer may outlive it, and it must not call users' code. */
export function withArena<Result>(work: (arena: Arena) => Result): Result {
  return enter(({ arena }) => work(arena), false);
}

/**
 * Like `withArena`, for work on something that is costly to put into the binary. `load` runs only when `key`, an
 * immutable object that always goes with this `load`, is not in the cache. It may have to run again at any later
 * call, and what `work` allocates is released, so the loaded objects must not keep anything that `work` made. They may
 * point to what `load` gets from `withCached`, since entries are dropped only all together.
 */
export function withCached<Loaded, Result>(
  key: object,
  load: (arena: Arena) => Loaded,
  work: (arena: Arena, loaded: Loaded) => Result,
): Result {
  const session = (current ??= openSession());
  let entry = session.cached.get(key);
  if (!entry) {
    // Inside another call the top of the stack is scratch space, where nothing can stay.
    if (session.working > 0) return withArena((arena) => work(arena, load(arena)));
    entry = loadEntry(session, load);
    session.cached.set(key, entry);
  }
  if (owner && entry.unowned > 0) {
    session.owned.set(owner, (session.owned.get(owner) ?? 0) + entry.unowned);
    entry.unowned = 0;
  }
  return withArena((arena) => work(arena, entry.loaded as Loaded));
}

function loadEntry(session: Session, load: (arena: Arena) => unknown): { loaded: unknown; unowned: number } {
  const { core } = session.arena;
  const used = (): number => (core.mark() >>> 0) - session.floor;
  const empty = (): void => {
    core.release(session.floor);
    Object.assign(session, { cached: new WeakMap(), owned: new WeakMap() });
  };
  // An entry that another one needs is counted with that one.
  if (session.loading > 0) return { loaded: enter(({ arena }) => load(arena), true), unowned: 0 };
  const own = (owner && session.owned.get(owner)) ?? 0;
  if (used() - own > CACHE_BYTES || own > OWN_BYTES) empty();
  const before = used();
  try {
    return { loaded: enter(({ arena }) => load(arena), true), unowned: used() - before };
  } catch (error) {
    // Its memory is gone, and with it any entry that it loaded.
    empty();
    throw error;
  }
}

/**
 * For state that changes over many calls, with users' code between them. `load` builds it in an instance of its own,
 * whose memory goes when the returned function does. That function is like `withArena`.
 */
export function openWorkspace<Loaded>(
  load: (arena: Arena) => Loaded,
): <Result>(work: (arena: Arena, loaded: Loaded) => Result) => Result {
  const session = openSession();
  const loaded = enter(({ arena }) => load(arena), true, session);
  return (work) => enter(({ arena }) => work(arena, loaded), false, session);
}
