// Results are mostly digits, which a general compressor only halves. Taken out of the text they are
// short differences, and the text that is left repeats itself. See libs/checkpoints/assembly.
import { instantiateModule, type Memory, PAGE } from '#core/numeric/kernels/instantiate.js';
import { BINARY } from './binary.generated.js';

interface Entries {
  base(): number;
  split(at: number, end: number, out: number, spare: number): number;
  join(at: number, out: number, limit: number): number;
}

/** The compiled code keeps its memory, so it is given no longer text. */
const LONGEST = 32e6;
/** A shorter one has too few decimals to forecast any. */
const SHORTEST = 4096;
const MARGIN = 64;
const MARK = 0xff;

let instance: { exports: unknown; memory: Memory } | undefined;

/** Undefined where the text is better left as it is. */
export function splitDecimals(text: Buffer): Buffer | undefined {
  const { length } = text;
  if (length < SHORTEST || length > LONGEST || text.includes(MARK)) return undefined;
  const { entries, bytes, starts } = roomFor(length, 2 * length, 2 * length);
  const [at, out, spare] = starts;
  bytes.set(text, at);
  return Buffer.from(bytes.subarray(out, entries.split(at, at + length, out, spare)));
}

/** `length` is that of the text. */
export function joinDecimals(split: Buffer, length: number): Buffer {
  if (!(length <= LONGEST)) throw new Error('it is damaged');
  const { entries, bytes, starts } = roomFor(split.length, length + split.length);
  const [at, out] = starts;
  bytes.set(split, at);
  if (entries.join(at, out, out + length) !== out + length) throw new Error('it is damaged');
  return Buffer.from(bytes.subarray(out, out + length));
}

function roomFor(...lengths: number[]): { entries: Entries; bytes: Uint8Array; starts: number[] } {
  const { exports, memory } = (instance ??= instantiateModule(BINARY, { shared: false }));
  const entries = exports as Entries;
  let end = entries.base() + MARGIN;
  const starts = lengths.map((length) => (end += length + MARGIN) - length - MARGIN);
  const lacking = end - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
  return { entries, bytes: new Uint8Array(memory.buffer), starts };
}
