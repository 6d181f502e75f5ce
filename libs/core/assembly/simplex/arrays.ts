import { takeZeros } from './arena';

/** An address, read as an array with no length and no checks. */
@unmanaged
@final
export class Vector<T> {
  @inline
  @operator('[]')
  get(i: i32): T {
    return load<T>(changetype<usize>(this) + ((i as usize) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((i as usize) << alignof<T>()), value);
  }

  fill(value: T, length: i32): Vector<T> {
    for (let i = 0; i < length; i++) this.set(i, value);
    return this;
  }

  copy(from: Vector<T>, length: i32): Vector<T> {
    memory.copy(changetype<usize>(this), changetype<usize>(from), (length as usize) * sizeof<T>());
    return this;
  }
}

export type Reals = Vector<f64>;
export type Ints = Vector<i32>;
export type Bytes = Vector<i8>;

export function reals(length: i32): Reals {
  return changetype<Reals>(takeZeros(length, 8));
}

export function ints(length: i32): Ints {
  return changetype<Ints>(takeZeros(length, 4));
}

export function bytes(length: i32): Bytes {
  return changetype<Bytes>(takeZeros(length, 1));
}
