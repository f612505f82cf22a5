// AssemblyScript's runtime, replaced by an arena: allocation moves one pointer up, and a release moves it back.

const PAGE: u64 = 65536;
const LAST_ADDRESS: u64 = 0xffff0000;
// Vector loops may read and discard a little past the end of an array.
const SLACK: u64 = 64;


@lazy let top: usize = (__heap_base + 15) & ~15;


@lazy let exhausted: bool = false;

export function arenaMark(): usize {
  return top;
}

/** Forgets everything allocated since the mark. */
export function arenaRelease(mark: usize): void {
  top = mark;
}

/** Whether the last trap was for lack of memory. */
export function arenaExhausted(): bool {
  return exhausted;
}

/** Uninitialized bytes on a 16-byte boundary. The size has 64 bits so that a product cannot wrap round. */
export function allocate(bytes: u64): usize {
  const start = top;
  const end = <u64>start + ((bytes + 15) & ~15);
  const missingPages = <i64>((end + SLACK + PAGE - 1) / PAGE) - memory.size();
  if (missingPages > 0 || bytes > LAST_ADDRESS) {
    // Growing is slow in some engines, so take a quarter more when it can be had.
    const generous = max(<i32>missingPages, memory.size() >> 2);
    if (
      bytes > LAST_ADDRESS ||
      end > LAST_ADDRESS ||
      (memory.grow(generous) < 0 && memory.grow(<i32>missingPages) < 0)
    ) {
      exhausted = true;
      unreachable();
    }
  }
  top = <usize>end;
  return start;
}

// What the compiler and the standard library call.

@global
export function __alloc(size: usize): usize {
  return allocate(size);
}

/** An object, zeroed, behind the two header words that the compiler reads: class and size. */
@global
export function __new(size: usize, classId: u32): usize {
  const object = allocate(<u64>size + 16) + 16;
  store<u32>(object - 8, classId);
  store<u32>(object - 4, <u32>size);
  memory.fill(object, 0, size);
  return object;
}


@global
export function __renew(old: usize, size: usize): usize {
  const object = __new(size, load<u32>(old - 8));
  memory.copy(object, old, min(size, <usize>load<u32>(old - 4)));
  return object;
}

/* eslint-disable @typescript-eslint/no-unused-vars -- there is no collector, so its hooks do nothing */
@global
export function __free(pointer: usize): void {}


@global
export function __pin(pointer: usize): usize {
  return pointer;
}


@global
export function __unpin(pointer: usize): void {}


@global
@inline
export function __link(parent: usize, child: usize, expectMultiple: bool): void {}


@global
export function __visit(pointer: usize, cookie: u32): void {}


@global
export function __collect(): void {}
