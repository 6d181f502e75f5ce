import { parseJson } from '../documents/json.js';
import { scanNumber } from './decimal.js';

type Holder = Record<string, unknown>;

/** Below this length, a text is parsed before a template has earned its keep. */
const LONG_TEXT = 1000;
/** A map with this many keys is sealed, so that `keysOf` lists them only once. */
const LARGE_MAP = 32;

/** In valid JSON: a string, with the colon after it if it is a key, a number, or a brace. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.eE+-]*|[{}]/g;
const [QUOTE, BACKSLASH, OPEN, CLOSE] = Array.from('"\\{}', (sign) => sign.charCodeAt(0));

let template: Template | undefined;
let misses = 0;

/**
 * As `parseJson`, but the value is good only until the next call. A batch's long patches mostly
 * differ in their values alone, and parsing each anew would take longer than solving it.
 */
export function parsePatch(text: string): unknown {
  if (text.length < LONG_TEXT) return parseJson(text);
  if (template?.fill(text)) {
    misses = 0;
    return template.root;
  }
  const patch = parseJson(text);
  // After 1, 2, 4, … misses in a row, so that patches which are all unlike cost little more.
  misses++;
  if ((misses & (misses - 1)) === 0 && typeof patch === 'object') {
    // As where each scenario changes every demand, and a few costs of its own.
    template = new Template(text, misses > 1 ? text.length / 2 : 0);
  }
  return patch;
}

/** A JSON text with slots for its numbers and strings, and the value that they are written into. */
class Template {
  readonly root: unknown;
  /** The text between the slots, and where in it each piece ends. */
  private readonly skeleton: Uint16Array;
  private readonly ends: Int32Array;
  private readonly isParsed: Uint8Array;
  private readonly numbers: Float64Array;
  private readonly holders: Holder[];
  private readonly keys: string[];

  /** A section that is shorter than `loose` is one slot, and may have other keys each time. */
  constructor(text: string, loose: number) {
    const pieces: string[] = [];
    const isParsed: number[] = [];
    let [from, depth] = [0, 0];
    for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
      if (colon || index < from) continue;
      const end = token === '{' && depth === 1 ? endOf(text, index) : index + token.length;
      const isSection = token === '{' && depth === 1 && end - index < loose;
      if (!isSection && '{}'.includes(token)) {
        depth += token === '{' ? 1 : -1;
        continue;
      }
      pieces.push(text.slice(from, index));
      isParsed.push(Number(isSection || token.startsWith('"')));
      from = end;
    }
    const last = text.slice(from);
    const skeleton = pieces.join('') + last;
    let end = 0;
    this.skeleton = new Uint16Array(skeleton.length).map((_, i) => skeleton.charCodeAt(i));
    this.ends = Int32Array.from([...pieces, last], (piece) => (end += piece.length));
    this.isParsed = Uint8Array.from(isParsed);
    this.numbers = new Float64Array(pieces.length);
    this.holders = new Array<Holder>(pieces.length);
    this.keys = new Array<string>(pieces.length);
    // With each slot holding its own number, the parsed value shows where each belongs.
    this.root = JSON.parse(pieces.map((piece, slot) => `${piece}${slot}`).join('') + last);
    this.findSlots(this.root);
  }

  /** Whether the text fits. If so, `root` is now its value. */
  fill(text: string): boolean {
    const { skeleton, ends, isParsed, numbers, holders, keys } = this;
    let at = 0;
    for (let slot = 0, p = 0; ; slot++) {
      const end = ends[slot];
      if (at + end - p > text.length) return false;
      while (p < end) if (text.charCodeAt(at++) !== skeleton[p++]) return false;
      if (slot === numbers.length) return at === text.length;
      if (isParsed[slot]) at = this.fillParsed(text, at, slot);
      else {
        at = scanNumber(text, at, numbers, slot);
        holders[slot][keys[slot]] = numbers[slot];
      }
      if (at < 0) return false;
    }
  }

  private fillParsed(text: string, at: number, slot: number): number {
    const end = endOf(text, at);
    try {
      this.holders[slot][this.keys[slot]] = parseJson(text.slice(at, end));
      return end;
    } catch {
      return -1;
    }
  }

  private findSlots(value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    const holder = value as Holder;
    const keys = Object.keys(holder);
    if (keys.length >= LARGE_MAP && !Array.isArray(value)) Object.seal(holder);
    for (const key of keys) {
      const item = holder[key];
      if (typeof item === 'number') [this.holders[item], this.keys[item]] = [holder, key];
      else this.findSlots(item);
    }
  }
}

/** Of the string or the map that begins at `at`. */
function endOf(text: string, at: number): number {
  let [depth, isQuoted] = [0, false];
  do {
    const sign = text.charCodeAt(at++);
    if (sign === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += Number(sign === BACKSLASH);
    else depth += Number(sign === OPEN) - Number(sign === CLOSE);
  } while ((isQuoted || depth > 0) && at < text.length);
  return at;
}
