// A state to go back to. All of it is in memory, so it is one copy, which lies just above it.
import { arenaTop, freeFrom, take } from './arena';
import { Simplex } from './simplex';

let size: usize = 0;
/** Where the entries of its factor begin. */
let floor: usize = 0;

export function mark(simplex: Simplex): void {
  const factor = simplex.tableau.factor;
  if (size) factor.floor = floor;
  // With no updates behind it, most solves from here need no factorisation of their own.
  simplex.factorise();
  floor = factor.floor;
  size = arenaTop();
  take(size);
  factor.floor = arenaTop();
  copy(size, 0);
}

export function recall(): void {
  copy(0, size);
  freeFrom(2 * size);
}

export function unmark(): void {
  size = 0;
}

/** Of the state, without its copy. */
export function bytes(): usize {
  return size ? size : arenaTop();
}

/** `memory.copy` goes word by word in a shared memory. The arena deals in multiples of 16 bytes. */
function copy(to: usize, from: usize): void {
  for (const end = from + size; from < end; from += 16, to += 16) v128.store(to, v128.load(from));
}
