import { type Memory, MOST_PAGES, PAGE } from './instantiate.js';
import { instantiate, type Kernels } from './kernels.js';
import { Span } from './span.js';

/** The kernels keep their own scratch space below this address. */
const BASE = 8192;
/** Kernels read up to three entries past an array's end. */
const OVERRUN = 64;
const MOST_SPARES = 4;

const spares: Arena[] = [];

/** A model needs more than WebAssembly can address. */
export class ArenaFullError extends RangeError {}

/** Arrays that both TypeScript and the kernels can reach. They are all freed at once. */
export class Arena {
  readonly kernels: Kernels;
  private readonly memory: Memory;
  private buffer: ArrayBufferLike;
  private top = BASE;

  private constructor() {
    ({ kernels: this.kernels, memory: this.memory } = instantiate());
    this.buffer = this.memory.buffer;
  }

  static acquire(): Arena {
    return spares.pop() ?? new Arena();
  }

  /** Ends the life of its arrays. Fresh pages cost more than a small solve, so it is kept. */
  release(): void {
    this.top = BASE;
    if (spares.length < MOST_SPARES) spares.push(this);
  }

  reals(length: number): Float64Array {
    const address = this.reserve(8 * length);
    return new Float64Array(this.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.reserve(4 * length);
    return new Int32Array(this.buffer, address, length);
  }

  integersOf(values: ArrayLike<number>): Int32Array {
    const array = this.integers(values.length);
    array.set(values);
    return array;
  }

  /** Several arrays of one length. */
  vectors(count: number, length: number): Float64Array[] {
    return Array.from({ length: count }, () => this.reals(length));
  }

  span(first: number, last: number): Span {
    return new Span(this.kernels, first, last);
  }

  clear(array: Float64Array): void {
    this.kernels.fill(array.byteOffset, 0, array.length);
  }

  private reserve(bytes: number): number {
    const address = this.top;
    const top = address + 16 * Math.ceil(bytes / 16);
    if (top + OVERRUN > this.buffer.byteLength) {
      const held = this.buffer.byteLength / PAGE;
      const needed = Math.ceil((top + OVERRUN) / PAGE);
      if (needed > MOST_PAGES) throw new ArenaFullError('the factor needs more than 4 GB');
      this.memory.grow(Math.min(MOST_PAGES, Math.max(needed, 2 * held)) - held);
      this.buffer = this.memory.buffer;
    }
    this.top = top;
    this.kernels.fill(address, 0, (top - address) / 8);
    return address;
  }
}
