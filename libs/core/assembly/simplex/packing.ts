// Gathers the sums of PRICE as entries, and clears them. Only those that matter are kept: above
// roundoff, and of a variable that can move. Each function gives the end of the entries.
import { Bytes, Reals } from './arrays';
import { ENTRY, indexAt, List, setEntry } from './lists';
import { TINY } from './sparse-vector';

/** `packAll` takes so many at a time, and reads that far past the arrays' ends. */
export const GROUP = 64;

export function packList(out: usize, list: List, sums: Reals, direction: Bytes): usize {
  for (let e = list.first, end = list.end; e < end; e += ENTRY) {
    const j = indexAt(e);
    const sum = sums[j];
    sums[j] = 0;
    setEntry(out, j, sum);
    out += ENTRY * (usize(abs(sum) > TINY) & usize(direction[j] != 0));
  }
  return out;
}

export function packAll(out: usize, size: i32, sums: Reals, direction: Bytes): usize {
  for (let first = 0; first < size; first += GROUP) {
    const group = changetype<usize>(sums) + 8 * (first as usize);
    let kept: u64 = 0;
    for (let k: usize = 0; k < (GROUP as usize); k += 16) {
      const ways = v128.load(changetype<usize>(direction) + (first as usize) + k);
      const at = group + 8 * k;
      const large = i8x16.narrow_i16x8_s(
        i16x8.narrow_i32x4_s(inline.always(areLarge(at)), inline.always(areLarge(at + 32))),
        i16x8.narrow_i32x4_s(inline.always(areLarge(at + 64)), inline.always(areLarge(at + 96))),
      );
      kept |= (i8x16.bitmask(v128.andnot(large, i8x16.eq(ways, i8x16.splat(0)))) as u64) << k;
    }
    for (; kept != 0; kept &= kept - 1, out += ENTRY) {
      const j = first + (ctz(kept) as i32);
      setEntry(out, j, sums[j]);
    }
    for (let at = group; at < group + 8 * GROUP; at += 64) {
      v128.store(at, f64x2.splat(0));
      v128.store(at, f64x2.splat(0), 16);
      v128.store(at, f64x2.splat(0), 32);
      v128.store(at, f64x2.splat(0), 48);
    }
  }
  return out;
}

/** Four sums, as a mask of 32 bits each. A double's upper half is enough to tell its size. */
function areLarge(at: usize): v128 {
  const halves = i32x4.shuffle(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
  const tiny = i32x4.splat((reinterpret<u64>(TINY) >> 32) as i32);
  return i32x4.gt_s(v128.and(halves, i32x4.splat(i32.MAX_VALUE)), tiny);
}
