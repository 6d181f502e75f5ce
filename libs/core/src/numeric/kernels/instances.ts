import { instantiateModule, type Memory } from './instantiate.js';

export interface Instance<Entries> {
  readonly entries: Entries;
  readonly memory: Memory;
}

const MOST_SPARES = 2;
/** Memory cannot shrink, so a larger instance is left to be collected. */
const LARGEST_SPARE = 64e6;

/** The instances of one compiled method. A new one costs more than a small solve, so they are kept. */
export class Instances<Entries> {
  private readonly spares: Instance<Entries>[] = [];

  constructor(private readonly binary: string) {}

  acquire(): Instance<Entries> {
    const spare = this.spares.pop();
    if (spare) return spare;
    const { exports, memory } = instantiateModule(this.binary);
    return { entries: exports as Entries, memory };
  }

  release(instance: Instance<Entries>): void {
    const isSmall = instance.memory.buffer.byteLength <= LARGEST_SPARE;
    if (isSmall && this.spares.length < MOST_SPARES) this.spares.push(instance);
  }
}
