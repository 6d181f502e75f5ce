import { addReal, at, int, real, setReal } from './memory';

/** into += A x, over a range of A's columns */
export function addSparseProduct(
  start: usize,
  index: usize,
  value: usize,
  first: i32,
  last: i32,
  x: usize,
  into: usize,
): void {
  for (let j = first; j < last; j++) {
    const amount = real(x, j);
    if (amount == 0) continue;
    for (let p = int(start, j), end = int(start, j + 1); p < end; p++) {
      addReal(at(into, int(index, p)), amount * real(value, p));
    }
  }
}

/** into = Aᵀ y */
export function sparseTransposedProduct(
  start: usize,
  index: usize,
  value: usize,
  columns: i32,
  y: usize,
  into: usize,
): void {
  for (let j = 0, p = 0; j < columns; j++) {
    let sum = 0.0;
    for (const end = int(start, j + 1); p < end; p++) {
      sum += real(value, p) * real(y, int(index, p));
    }
    setReal(into, j, sum);
  }
}
