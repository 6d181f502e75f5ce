import type { Model } from '#core/model/model.js';
import type { Scenario } from '#formats/types.js';

const SLICE_SCENARIOS = 256;
const SLICE_CHARACTERS = 4_000_000;
/** Roughly the numbers in a slice's results, which wait in memory while the reader is slow. */
const SLICE_NUMBERS = 2_000_000;
/** Each slice is a share of what is left, so slices shrink and the threads end together. */
const SLICES_A_THREAD = 3;

export interface Work {
  readonly scenarios: AsyncIterable<Scenario>;
  /** How many of them are to be solved. */
  readonly count: number;
  /** Which have a result already. */
  readonly isDone?: (index: number) => boolean;
}

/** Cuts the scenarios into runs of neighbours, reading no further than it is asked to. */
export class Slicer {
  private readonly reader: AsyncIterator<Scenario>;
  private readonly returned: Scenario[][] = [];
  private readonly largest: number;
  private left: number;

  constructor(
    private readonly work: Work,
    model: Model,
    private readonly threads: number,
  ) {
    this.reader = work.scenarios[Symbol.asyncIterator]();
    this.left = work.count;
    const numbers = model.variables.length + model.constraints.length;
    this.largest = Math.min(SLICE_SCENARIOS, Math.ceil(SLICE_NUMBERS / numbers));
  }

  /** Whether a slice may wait behind another without leaving other threads idle at the end. */
  get plentiful(): boolean {
    return this.threads === 1 || this.left >= 4 * SLICES_A_THREAD * this.threads;
  }

  /** Empty once nothing is left. */
  async next(): Promise<Scenario[]> {
    const slice = this.returned.shift() ?? [];
    if (slice.length > 0) return slice;
    const shares = this.threads === 1 ? 1 : SLICES_A_THREAD * this.threads;
    const size = Math.min(this.largest, Math.ceil(this.left / shares));
    for (let characters = 0; slice.length < size && characters < SLICE_CHARACTERS;) {
      const read = await this.reader.next();
      if (read.done) throw new Error('the scenarios changed while the batch ran');
      if (this.work.isDone?.(read.value.index)) continue;
      slice.push(read.value);
      characters += read.value.text.length;
    }
    this.left -= slice.length;
    return slice;
  }

  putBack(slice: Scenario[]): void {
    if (slice.length > 0) this.returned.push(slice);
  }

  async close(): Promise<void> {
    await this.reader.return?.();
  }
}
