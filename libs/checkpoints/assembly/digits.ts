// Decimal digits, eight to a word where they can be.
const ZERO: u8 = 0x30;
const POINT: u8 = 0x2e;
const ZEROS: u64 = 0x3030303030303030;
const EIGHT_DIGITS: u64 = 100_000_000;

const POWERS = memory.data(8 * 20, 8);
for (let k: usize = 0, power: u64 = 1; k < 20; k++, power *= 10) store<u64>(POWERS + 8 * k, power);

/** 24 digits, and room to read past them. */
const WRITTEN = memory.data(64, 8);

export function powerOfTen(exponent: usize): u64 {
  return load<u64>(POWERS + 8 * exponent);
}

/** A bit for each of 16 bytes that is no digit. */
function others(at: usize): i32 {
  return i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(ZERO)), i8x16.splat(9)));
}

/** Of the digits that end at `at`. `limit` is at most 16 bytes before that. */
export function digitsStart(at: usize, limit: usize): usize {
  return max(limit, at - clz((others(at - 16) << 16) | 0x8000));
}

/** Of the digits that begin at `at`. `limit` is at most 32 bytes after that. */
export function digitsEnd(at: usize, limit: usize): usize {
  return min(limit, at + ctz(others(at) | (others(at + 16) << 16)));
}

/** The number that has these digits after those of `before`. */
export function readDigits(at: usize, count: usize, before: u64): u64 {
  for (; count > 8; count -= 8, at += 8) before = before * EIGHT_DIGITS + valueOf(load<u64>(at));
  return before * powerOfTen(count) + valueOf(load<u64>(at) << (64 - 8 * count));
}

/** Gives the end of the decimal. */
export function writeDigits(out: usize, digits: u64, whole: usize, places: usize): usize {
  const upper = digits / EIGHT_DIGITS;
  store<u64>(WRITTEN, wordOf(upper / EIGHT_DIGITS));
  store<u64>(WRITTEN, wordOf(upper % EIGHT_DIGITS), 8);
  store<u64>(WRITTEN, wordOf(digits % EIGHT_DIGITS), 16);
  const fraction = WRITTEN + 24 - places;
  v128.store(out, v128.load(fraction - whole));
  out += whole;
  store<u8>(out++, POINT);
  v128.store(out, v128.load(fraction));
  store<u32>(out, load<u32>(fraction, 16), 16);
  return out + places;
}

/** Joins neighbours: digits into pairs, pairs into fours, and those into one. */
function valueOf(word: u64): u64 {
  const ones = word & 0x0f0f0f0f0f0f0f0f;
  const pairs = (ones * 10 + (ones >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return (fours * 10_000 + (fours >> 32)) & 0xffffffff;
}

/** The reverse. The products and shifts divide each part by 100, and then by 10. */
function wordOf(value: u64): u64 {
  const upper = value / 10_000;
  const fours = upper | ((value - 10_000 * upper) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return ZEROS | tens | ((pairs - 10 * tens) << 8);
}
