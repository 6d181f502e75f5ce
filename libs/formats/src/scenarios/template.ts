import { parseJson } from '../documents/json.js';
import { scanNumber } from './decimal.js';

type Holder = Record<string, unknown>;

/** Below this length, a text is parsed before a template has earned its keep. */
const LONG_TEXT = 1000;
/** A map with this many keys is sealed, so that `keysOf` lists them only once. */
const LARGE_MAP = 32;

/** In valid JSON: a string, with the colon after it if it is a key, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.eE+-]*/g;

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
  if ((misses & (misses - 1)) === 0 && typeof patch === 'object') template = new Template(text);
  return patch;
}

/** A JSON text with slots for its numbers and strings, and the value that they are written into. */
class Template {
  readonly root: unknown;
  /** The text between the slots, and where in it each piece ends. */
  private readonly skeleton: Uint16Array;
  private readonly ends: Int32Array;
  private readonly isString: Uint8Array;
  private readonly numbers: Float64Array;
  private readonly holders: Holder[];
  private readonly keys: string[];

  constructor(text: string) {
    const pieces: string[] = [];
    const isString: number[] = [];
    let from = 0;
    for (const match of text.matchAll(TOKEN)) {
      if (match[1]) continue;
      pieces.push(text.slice(from, match.index));
      isString.push(Number(match[0].startsWith('"')));
      from = match.index + match[0].length;
    }
    const last = text.slice(from);
    const skeleton = pieces.join('') + last;
    let end = 0;
    this.skeleton = new Uint16Array(skeleton.length).map((_, i) => skeleton.charCodeAt(i));
    this.ends = Int32Array.from([...pieces, last], (piece) => (end += piece.length));
    this.isString = Uint8Array.from(isString);
    this.numbers = new Float64Array(pieces.length);
    this.holders = new Array<Holder>(pieces.length);
    this.keys = new Array<string>(pieces.length);
    // With each slot holding its own number, the parsed value shows where each belongs.
    this.root = JSON.parse(pieces.map((piece, slot) => `${piece}${slot}`).join('') + last);
    this.findSlots(this.root);
  }

  /** Whether the text fits. If so, `root` is now its value. */
  fill(text: string): boolean {
    const { skeleton, ends, isString, numbers, holders, keys } = this;
    let at = 0;
    for (let slot = 0, p = 0; ; slot++) {
      const end = ends[slot];
      if (at + end - p > text.length) return false;
      while (p < end) if (text.charCodeAt(at++) !== skeleton[p++]) return false;
      if (slot === numbers.length) return at === text.length;
      if (isString[slot]) at = this.fillString(text, at, slot);
      else {
        at = scanNumber(text, at, numbers, slot);
        holders[slot][keys[slot]] = numbers[slot];
      }
      if (at < 0) return false;
    }
  }

  private fillString(text: string, at: number, slot: number): number {
    if (text[at] !== '"') return -1;
    let end = at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    try {
      this.holders[slot][this.keys[slot]] = JSON.parse(text.slice(at, end + 1));
      return end + 1;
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
