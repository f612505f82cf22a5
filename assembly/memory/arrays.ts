// Bare pointers with array syntax. They carry no length and check no bounds.
import { allocate } from './runtime';


@unmanaged
@final
export class Doubles {
  static uninitialized(count: i64): Doubles {
    return changetype<Doubles>(allocate((<u64>count) << 3));
  }

  static zeros(count: i64): Doubles {
    const array = Doubles.uninitialized(count);
    memory.fill(changetype<usize>(array), 0, (<usize>count) << 3);
    return array;
  }


  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }


  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  /** Elements index and index + 1. */
  @inline pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 3));
  }


  @inline setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  /** One element in both lanes. */
  @inline splat(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((<usize>index) << 3));
  }

  /** The array that starts at this index. */
  @inline from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>index) << 3));
  }


  @inline copy(source: Doubles, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>count) << 3);
  }

  fill(value: f64, count: i32): Doubles {
    for (let i = 0; i < count; i++) this[i] = value;
    return this;
  }

  clone(count: i32): Doubles {
    const twin = Doubles.uninitialized(count);
    twin.copy(this, count);
    return twin;
  }

  /** False for the null pointer, which is how the bindings pass an array that was left out. */
  @inline get given(): bool {
    return changetype<usize>(this) != 0;
  }
}


@unmanaged
@final
export class Integers {
  static uninitialized(count: i64): Integers {
    return changetype<Integers>(allocate((<u64>count) << 2));
  }

  static zeros(count: i64): Integers {
    const array = Integers.uninitialized(count);
    memory.fill(changetype<usize>(array), 0, (<usize>count) << 2);
    return array;
  }

  /** 0, 1, …, count − 1. */
  static sequence(count: i32): Integers {
    const array = Integers.uninitialized(count);
    for (let i = 0; i < count; i++) array[i] = i;
    return array;
  }


  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }


  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }


  @inline from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + ((<usize>index) << 2));
  }


  @inline copy(source: Integers, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>count) << 2);
  }


  @inline swap(first: i32, second: i32): void {
    const held = this[first];
    this[first] = this[second];
    this[second] = held;
  }

  fill(value: i32, count: i32): Integers {
    for (let i = 0; i < count; i++) this[i] = value;
    return this;
  }


  @inline get given(): bool {
    return changetype<usize>(this) != 0;
  }
}

/** source[indices[0]], source[indices[1]], … as a new array. */
export function gather(source: Doubles, indices: Integers, count: i32): Doubles {
  const picked = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) picked[i] = source[indices[i]];
  return picked;
}
