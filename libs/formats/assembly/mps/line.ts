import { Ints, ints, Reals, reals } from '../../../core/assembly/simplex/arrays';

/** The number that some bytes spell, or NaN. The caller supplies it. */
declare function numberAt(from: usize, to: usize): f64;

const TAB = 9;
export const NEWLINE = 10;
const RETURN = 13;
export const SPACE = 32;
const SPACES: u64 = (0x20202020 as u64) * 0x100000001;
const DOLLAR = 36;
const QUOTE = 39;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const MOST_WORDS = 5;
/** A whole number of so many digits, and ten to the power of as many, are exact doubles. */
const EXACT_DIGITS = 15;

export function byteAt(address: usize): i32 {
  return load<u8>(address) as i32;
}

/** The words of one line of ASCII text. */
@unmanaged
export class Line {
  /** The addresses where each word begins and ends. */
  readonly from: Ints = ints(MOST_WORDS);
  readonly to: Ints = ints(MOST_WORDS);
  words: i32 = 0;
  private readonly powers: Reals = reals(EXACT_DIGITS + 1);

  constructor() {
    for (let k = 0, power: f64 = 1; k <= EXACT_DIGITS; k++, power *= 10) this.powers[k] = power;
  }

  /** Gives the next line's address, or 0 at too many words or a sign that may mean more than a name. */
  split(at: usize): usize {
    let words = 0;
    for (let byte = byteAt(at); byte != NEWLINE; byte = byteAt(at)) {
      if (byte == SPACE) {
        // Fixed layouts are mostly spaces, so they are passed eight at a time.
        at += (ctz(load<u64>(at) ^ SPACES) >> 3) as usize;
      } else if (byte > SPACE) {
        if (byte == DOLLAR || words == MOST_WORDS) return 0;
        this.from[words] = at as i32;
        for (; byte > SPACE; byte = byteAt(++at)) if (byte == QUOTE) return 0;
        this.to[words++] = at as i32;
      } else if (byte == TAB || (byte == RETURN && byteAt(at + 1) == NEWLINE)) at++;
      else return 0;
    }
    this.words = words;
    return at + 1;
  }

  /** A short decimal is one division of exact numbers, which rounds it rightly. */
  number(word: i32): f64 {
    const first = this.from[word] as usize;
    const end = this.to[word] as usize;
    const isNegative = byteAt(first) == MINUS;
    let whole: i64 = 0;
    let digits = 0;
    let point = -1;
    for (let at = first + usize(isNegative || byteAt(first) == PLUS); at < end; at++) {
      const digit = byteAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (byteAt(at) == POINT && point < 0) point = digits;
      else return numberAt(first, end);
    }
    if (digits == 0 || digits > EXACT_DIGITS) return numberAt(first, end);
    const size = (whole as f64) / this.powers[point < 0 ? 0 : digits - point];
    return isNegative ? -size : size;
  }
}
