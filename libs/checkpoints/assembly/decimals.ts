// Takes the decimals out of a text, and puts them back. The split form is:
//
//   two lengths   of the text that is left, and the count of decimals, as u32
//   the text      with MARK for each decimal
//   shapes        a byte each: how many digits stood before its point, and how many after
//   widths        a byte each: the bytes of its difference, and which forecast that is from
//   differences   between its digits, read as one integer, and the forecast
//
// Words are read and written whole, so each area needs 32 bytes to spare on either side.
import { digitsEnd, digitsStart, readDigits, writeDigits } from './digits';
import { forecast, forgetAll, remember, slotBefore } from './forecasts';

/** No UTF-8 text has this byte. */
const MARK: u8 = 0xff;
const POINT: u8 = 0x2e;
const HEAD: usize = 8;
/** Shorter decimals compress well as text, and longer ones leave their other digits there. */
const FEWEST_DIGITS: usize = 8;
const MOST_DIGITS: usize = 19;
const MOST_WHOLE: usize = 13;
const FROM_OLDER: u32 = 16;

/** Where the caller's room begins. */
export function base(): usize {
  return __heap_base;
}

/** `out` and `spare` each have room for twice the text. Gives the end of the split form. */
export function split(at: usize, end: usize, out: usize, spare: usize): usize {
  const first = out + HEAD;
  const shapes = spare;
  const widths = shapes + (end - at) / FEWEST_DIGITS;
  const differences = widths + (end - at) / FEWEST_DIGITS;
  let text = first;
  let count: usize = 0;
  let next = differences;
  forgetAll();
  for (let copied = at; at < end;) {
    const length = copyUntil(POINT, at, end, text);
    const point = at + length;
    text += length;
    if (point == end) break;
    const whole = point - digitsStart(point, max(copied, point - MOST_WHOLE));
    const places = digitsEnd(point + 1, min(end, point + 1 + MOST_DIGITS - whole)) - point - 1;
    if (whole == 0 || places == 0 || whole + places < FEWEST_DIGITS) {
      store<u8>(text++, POINT);
      at = point + 1;
      continue;
    }
    text -= whole;
    const digits = readDigits(point + 1, places, readDigits(point - whole, whole, 0));
    const slot = slotBefore(text, first);
    const fromNewer = zigzag(digits - forecast(slot, false, places));
    const fromOlder = zigzag(digits - forecast(slot, true, places));
    const difference = min(fromNewer, fromOlder);
    const width = ((71 - clz(difference)) >> 3) as u32;
    remember(slot, digits, places);
    store<u8>(text++, MARK);
    store<u8>(shapes + count, (whole - 1) * MOST_DIGITS + places);
    store<u8>(widths + count++, width | select(FROM_OLDER, 0, fromOlder < fromNewer));
    store<u64>(next, difference);
    next += width;
    copied = at = point + 1 + places;
  }
  store<u32>(out, text - first);
  store<u32>(out, count, 4);
  memory.copy(text, shapes, count);
  memory.copy(text + count, widths, count);
  memory.copy(text + 2 * count, differences, next - differences);
  return text + 2 * count + next - differences;
}

/** Gives the end of the text, which must fit before `limit`. */
export function join(at: usize, out: usize, limit: usize): usize {
  const first = at + HEAD;
  const end = first + load<u32>(at);
  const count = load<u32>(at, 4) as usize;
  let next = end + 2 * count;
  forgetAll();
  for (let text = first, shapes = end; out <= limit; shapes++) {
    const length = copyUntil(MARK, text, end, out);
    text += length;
    out += length;
    if (text == end) break;
    const whole = (load<u8>(shapes) as usize) / MOST_DIGITS + 1;
    const places = (load<u8>(shapes) as usize) % MOST_DIGITS;
    const code = load<u8>(shapes + count) as u32;
    const width = code % FROM_OLDER;
    const bits = select<u64>(-1, ((1 as u64) << (8 * width)) - 1, width == 8);
    const difference = load<u64>(next) & bits;
    const slot = slotBefore(text++, first);
    const digits = forecast(slot, code >= FROM_OLDER, places) + unzigzag(difference);
    remember(slot, digits, places);
    next += width;
    out = writeDigits(out, digits, whole, places);
  }
  return out;
}

/** Gives how many bytes there were before the wanted one, or before the end. */
function copyUntil(wanted: u8, from: usize, end: usize, to: usize): usize {
  let length: usize = 0;
  while (from + length < end) {
    const bytes = v128.load(from + length);
    v128.store(to + length, bytes);
    const found = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(wanted)));
    if (found != 0) return min(length + ctz(found), end - from);
    length += 16;
  }
  return end - from;
}

/** Small differences of either sign become small numbers. */
function zigzag(difference: u64): u64 {
  return (difference << 1) ^ (((difference as i64) >> 63) as u64);
}

function unzigzag(code: u64): u64 {
  return (code >> 1) ^ (0 - (code & 1));
}
