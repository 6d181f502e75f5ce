import type { ByteLines } from './byte-lines.js';
import { doubled } from './doubled.js';

const NEWLINE = 10;

/** Numbers the words of a text in the order that they are added, and finds them by their bytes. */
export class NameTable {
  size = 0;
  /** The names, each with a newline after it. Name k begins at `start[k]`. */
  private letters = new Uint8Array(1024);
  private start = new Int32Array(256);
  /** Open addressing: pairs of a hash, and a name's number plus 1. */
  private slots = new Int32Array(2048);
  /** Where the last search ended, and what it looked for. */
  private slot = 0;
  private hash = 0;

  constructor(
    private readonly lines: ByteLines,
    private readonly most: number,
  ) {}

  /** Whether a word of the present line is name k. */
  is(word: number, k: number): boolean {
    if (k < 0 || k >= this.size) return false;
    const { letters, lines } = this;
    const { bytes } = lines;
    let own = this.start[k];
    for (let at = lines.from[word], end = lines.to[word]; at < end; at++) {
      if (bytes[at] !== letters[own++]) return false;
    }
    return letters[own] === NEWLINE;
  }

  /** The number of a word of the present line, or −1. */
  find(word: number): number {
    const { slots, lines } = this;
    const { bytes } = lines;
    let hash = 0;
    for (let at = lines.from[word], end = lines.to[word]; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x01000193);
    }
    this.hash = hash ^= hash >> 15;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] > 0 && !(slots[slot] === hash && this.is(word, slots[slot + 1] - 1))) {
      slot = (slot + 2) & mask;
    }
    this.slot = slot;
    return slots[slot + 1] - 1;
  }

  /** Gives false where it is known already, or there is no room. */
  add(word: number): boolean {
    if (this.size === this.most || this.find(word) >= 0) return false;
    const { bytes, from, to } = this.lines;
    let own = this.start[this.size];
    while (own + to[word] - from[word] >= this.letters.length) this.letters = doubled(this.letters);
    if (this.size + 1 === this.start.length) this.start = doubled(this.start);
    const { letters, start } = this;
    for (let at = from[word]; at < to[word]; at++) letters[own++] = bytes[at];
    letters[own] = NEWLINE;
    start[++this.size] = own + 1;
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = this.size;
    if (4 * this.size > this.slots.length) this.grow();
    return true;
  }

  names(): string[] {
    const end = this.start[this.size];
    return end === 0
      ? []
      : Buffer.from(this.letters.buffer)
          .toString('latin1', 0, end - 1)
          .split('\n');
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
