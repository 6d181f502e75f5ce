const [PLUS, MINUS, POINT, ZERO, LETTER_E] = Array.from('+-.0e', (sign) => sign.charCodeAt(0));

/** Each is exact as a double. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** A double holds any whole number below this, with one more digit after it. */
const ROOM = 1e14;

/**
 * Reads the JSON number at `start` into `into[place]`, to the same bit as JSON.parse but with no
 * string made for it. Returns where it ends, or −1 if there is none.
 */
export function scanNumber(text: string, start: number, into: Float64Array, place: number): number {
  const negative = text.charCodeAt(start) === MINUS;
  const first = negative ? start + 1 : start;
  // The digits, without the point, are head · 10^tailLength + tail.
  let head = 0;
  let tail = 0;
  let tailLength = 0;
  let point = -1;
  let at = first;
  for (; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) {
      if (digit + ZERO !== POINT || point >= 0) break;
      point = at;
    } else if (head < ROOM) head = 10 * head + digit;
    else {
      tail = 10 * tail + digit;
      tailLength++;
    }
  }
  const whole = (point < 0 ? at : point) - first;
  if (whole === 0 || point === at - 1 || (whole > 1 && text.charCodeAt(first) === ZERO)) return -1;
  const decimals = point < 0 ? 0 : at - point - 1;
  const end = endOfExponent(text, at);
  const isPlain = end === at && tailLength < 8 && decimals < POWERS_OF_TEN.length;
  const size = isPlain ? quotient(head, tail, tailLength, POWERS_OF_TEN[decimals]) : NaN;
  into[place] = Number.isNaN(size) ? Number(text.slice(start, end)) : negative ? -size : size;
  return Number.isNaN(into[place]) ? -1 : end;
}

function endOfExponent(text: string, at: number): number {
  if ((text.charCodeAt(at) | 0x20) !== LETTER_E) return at;
  const sign = text.charCodeAt(++at);
  if (sign === PLUS || sign === MINUS) at++;
  while (text.charCodeAt(at) >= ZERO && text.charCodeAt(at) <= ZERO + 9) at++;
  return at;
}

/** (head · 10^tailLength + tail) / divisor, rounded once; NaN where it is too near a tie to tell. */
function quotient(head: number, tail: number, tailLength: number, divisor: number): number {
  if (tailLength === 0) return head / divisor;
  const scale = POWERS_OF_TEN[tailLength];
  const high = head * scale;
  const guess = high / divisor;
  const lost = productError(head, scale) + tail;
  const rest = (high - guess * divisor - productError(guess, divisor) + lost) / divisor;
  const doubt = guess * 1e-25;
  const least = guess + (rest - doubt);
  return least === guess + (rest + doubt) ? least : NaN;
}

/** What rounding takes from a · b, exactly, by Dekker's splitting. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
