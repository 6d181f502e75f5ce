import { take } from '../../../core/assembly/simplex/arena';
import { Ints, ints } from '../../../core/assembly/simplex/arrays';
import { byteAt, Line, NEWLINE } from './line';

/** Numbers words in the order that they are added, and finds them by their bytes. */
@unmanaged
export class Names {
  size: i32 = 0;
  /** The address of each name, and of their end. They follow each other, each with a newline. */
  readonly start: Ints;
  /** Open addressing: pairs of a hash, and a name's number plus 1. */
  private slots: Ints = ints(2048);
  private mask: i32 = 2046;
  /** Where the last search ended, and what it looked for. */
  private slot: i32 = 0;
  private hash: i32 = 0;

  constructor(
    private readonly line: Line,
    private readonly most: i32,
    letters: i32,
  ) {
    const start = ints(most + 1);
    start[0] = take(letters + 1) as i32;
    this.start = start;
  }

  /** Whether a word of the present line is name k. */
  is(word: i32, k: i32): bool {
    if ((k as u32) >= (this.size as u32)) return false;
    let own = this.start[k];
    for (let at = this.line.from[word], end = this.line.to[word]; at < end; at++) {
      if (byteAt(at) != byteAt(own++)) return false;
    }
    return byteAt(own) == NEWLINE;
  }

  /** The number of a word of the present line, or −1. */
  find(word: i32): i32 {
    const slots = this.slots;
    let hash = 0;
    for (let at = this.line.from[word], end = this.line.to[word]; at < end; at++) {
      hash = (hash ^ byteAt(at)) * 0x01000193;
    }
    hash ^= hash >>> 15;
    let slot = hash & this.mask;
    while (slots[slot + 1] > 0 && !(slots[slot] == hash && this.is(word, slots[slot + 1] - 1))) {
      slot = (slot + 2) & this.mask;
    }
    this.hash = hash;
    this.slot = slot;
    return slots[slot + 1] - 1;
  }

  /** Gives false where it is known already, or there is no room. */
  add(word: i32): bool {
    if (this.size == this.most || this.find(word) >= 0) return false;
    let own = this.start[this.size];
    for (let at = this.line.from[word], end = this.line.to[word]; at < end; at++) {
      store<u8>(own++, byteAt(at));
    }
    store<u8>(own, NEWLINE);
    this.start[++this.size] = own + 1;
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = this.size;
    if (4 * this.size > this.mask) this.grow();
    return true;
  }

  private grow(): void {
    const old = this.slots;
    const length = this.mask + 2;
    const slots = ints(4 * length);
    const mask = 4 * length - 2;
    for (let from = 0; from < length; from += 2) {
      if (old[from + 1] == 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
    this.mask = mask;
  }
}
