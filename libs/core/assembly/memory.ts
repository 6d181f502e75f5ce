// Arrays are addresses in the caller's memory. Kernels may read a few entries past an array's end.

export function int(array: usize, i: i32): i32 {
  return load<i32>(array + ((i as usize) << 2));
}

export function setInt(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((i as usize) << 2), value);
}

/** The address of entry i of an array of doubles. */
export function at(array: usize, i: i32): usize {
  return array + ((i as usize) << 3);
}

export function real(array: usize, i: i32): f64 {
  return load<f64>(array + ((i as usize) << 3));
}

export function setReal(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((i as usize) << 3), value);
}

export function addReal(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function addPair(address: usize, amounts: v128): void {
  v128.store(address, f64x2.add(v128.load(address), amounts));
}

export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
