import { Reals, reals } from './arrays';
import { larger } from './choices';

/** Finds the largest of many merits, few of which change between two searches. */
@unmanaged
export class Ranking {
  private readonly merit: Reals;
  /** For each block of places: no merit in it is larger. */
  private readonly ceiling: Reals;
  private readonly shift: i32;
  private readonly blocks: i32;

  constructor(size: i32) {
    const shift = max(2, (30 - clz(size)) >> 1);
    const blocks = (size >> shift) + 1;
    this.shift = shift;
    this.blocks = blocks;
    this.merit = reals(blocks << shift);
    this.ceiling = reals(blocks);
  }

  clear(): void {
    memory.fill(changetype<usize>(this.merit), 0, (this.blocks as usize) << (this.shift + 3));
  }

  @inline
  set(place: i32, merit: f64): void {
    this.merit[place] = merit;
    this.ceiling[place >> this.shift] = larger(this.ceiling[place >> this.shift], merit);
  }

  /** Gives −1 where no merit is above 0. */
  best(): i32 {
    const merit = this.merit;
    const ceiling = this.ceiling;
    const shift = this.shift;
    let best = -1;
    let largest: f64 = 0;
    for (let block = 0, blocks = this.blocks; block < blocks; block++) {
      if (ceiling[block] <= largest) continue;
      let top: f64 = 0;
      let place = -1;
      for (let k = block << shift, end = (block + 1) << shift; k < end; k++) {
        if (merit[k] > top) top = merit[(place = k)];
      }
      ceiling[block] = top;
      if (top <= largest) continue;
      largest = top;
      best = place;
    }
    return best;
  }
}
