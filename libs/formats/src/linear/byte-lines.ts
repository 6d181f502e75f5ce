const [TAB, NEWLINE, RETURN, SPACE] = [9, 10, 13, 32];
const [DOLLAR, QUOTE, PLUS, MINUS, POINT, ZERO] = [36, 39, 43, 45, 46, 48];
const MOST_WORDS = 5;
/** A whole number of so many digits, and ten to the power of as many, are exact doubles. */
const EXACT_DIGITS = 15;
const POWERS = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));

/** Splits ASCII text into lines and words, without making strings of them. */
export class ByteLines {
  /** Where each word of the line begins and ends. */
  readonly from = new Int32Array(MOST_WORDS);
  readonly to = new Int32Array(MOST_WORDS);
  /** It is −1 where the line has too many words, or a sign that may mean more than a name. */
  words = 0;
  atEnd = false;
  isIndented = false;
  private start = 0;
  private end = -1;

  constructor(readonly bytes: Buffer) {}

  /** Goes to the next line that is not blank. */
  next(): void {
    do this.split();
    while (this.words === 0 && !this.atEnd);
  }

  private split(): void {
    const { bytes, from, to } = this;
    const { length } = bytes;
    let at = (this.start = this.end + 1);
    this.atEnd = at >= length;
    this.isIndented = at < length && bytes[at] <= SPACE;
    let words = 0;
    let isOdd = false;
    while (at < length) {
      let byte = bytes[at];
      while (byte === SPACE && ++at < length) byte = bytes[at];
      if (byte > SPACE) {
        const first = at;
        isOdd ||= byte === DOLLAR || words === MOST_WORDS;
        do isOdd ||= byte === QUOTE;
        while (++at < length && (byte = bytes[at]) > SPACE);
        if (isOdd) continue;
        from[words] = first;
        to[words++] = at;
      } else if (byte === NEWLINE || byte === SPACE) break;
      else {
        isOdd ||= byte !== TAB && !(byte === RETURN && bytes[at + 1] === NEWLINE);
        at++;
      }
    }
    this.end = at;
    this.words = isOdd ? -1 : words;
  }

  text(): string {
    return this.bytes.toString('latin1', this.start, this.end).replace(/\r$/, '');
  }

  word(k: number): string {
    return this.bytes.toString('latin1', this.from[k], this.to[k]);
  }

  /** A short decimal with no exponent, or else NaN. One division of exact numbers rounds it rightly. */
  decimal(k: number): number {
    const { bytes } = this;
    const end = this.to[k];
    let at = this.from[k];
    const isNegative = bytes[at] === MINUS;
    if (isNegative || bytes[at] === PLUS) at++;
    let whole = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else return NaN;
    }
    if (digits === 0 || digits > EXACT_DIGITS) return NaN;
    const size = whole / POWERS[point < 0 ? 0 : digits - point];
    return isNegative ? -size : size;
  }
}
