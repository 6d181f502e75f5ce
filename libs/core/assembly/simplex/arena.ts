// Arrays are taken from the top of one stack, and freed by lowering it. Objects live below it.

const BASE: usize = 65536;
const MOST_BYTES: u64 = 0xf0000000;

let top: usize = BASE;
/** Memory above this was never used. It is zero, and costs nothing until it is written. */
let touched: usize = BASE;

export function take(bytes: usize): usize {
  const address = top;
  const end = ((address as u64) + (bytes as u64) + 15) & ~15;
  const held = (memory.size() as u64) << 16;
  if (end > held) {
    const wanted = min(MOST_BYTES, end + (end >> 1));
    if (end > MOST_BYTES || memory.grow((((wanted - held) >> 16) + 1) as i32) < 0) unreachable();
  }
  top = end as usize;
  if (top > touched) touched = top;
  return address;
}

export function takeZeros(count: i32, size: usize): usize {
  if ((count as u64) * size > MOST_BYTES) unreachable();
  const used = touched;
  const address = take((count as usize) * size);
  memory.fill(address, 0, min(used, top) - address);
  return address;
}

export function arenaTop(): usize {
  return top;
}

export function freeFrom(address: usize): void {
  top = address;
}

export function freeAll(): void {
  top = BASE;
  heap.reset();
}
