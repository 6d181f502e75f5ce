// Results are mostly digits, which a general compressor only halves. Taken out of the text they are
// short differences, and the text that is left repeats itself. See libs/checkpoints/assembly.
import { instantiateModule } from '#core/numeric/kernels/instantiate.js';
import { BINARY } from './binary.generated.js';

interface Entries {
  base(): number;
  split(at: number, end: number, out: number, spare: number): number;
  join(at: number, out: number, limit: number): number;
}

/** The compiled code has a fixed memory, which costs only as much as is used of it. */
const LONGEST = 32e6;
const MEMORY_BYTES = 6 * LONGEST;
/** A shorter text has too few decimals to forecast any. */
const SHORTEST = 4096;
const MARGIN = 64;
const MARK = 0xff;

let instance: ReturnType<typeof instantiateModule> | undefined;

/** Undefined where the text is better left as it is. */
export function splitDecimals(text: Buffer): Buffer | undefined {
  const { length } = text;
  if (length < SHORTEST || length > LONGEST || text.includes(MARK)) return undefined;
  const { entries, bytes, at, out } = load(text);
  const end = entries.split(at, at + length, out, out + 2 * length);
  return Buffer.from(bytes.subarray(out, end));
}

/** Undefined unless it comes to a text of this length. */
export function joinDecimals(split: Buffer, length: number): Buffer | undefined {
  const { entries, bytes, at, out } = load(split);
  const end = entries.join(at, out, out + length);
  return end === out + length ? Buffer.from(bytes.subarray(out, end)) : undefined;
}

/** Puts the input `at` an address, with the room from `out` on left free. */
function load(input: Buffer): { entries: Entries; bytes: Uint8Array; at: number; out: number } {
  instance ??= instantiateModule(BINARY, { fixedBytes: MEMORY_BYTES });
  const entries = instance.exports as Entries;
  const bytes = new Uint8Array(instance.memory.buffer);
  const at = entries.base() + MARGIN;
  bytes.set(input, at);
  return { entries, bytes, at, out: at + input.length + MARGIN };
}
