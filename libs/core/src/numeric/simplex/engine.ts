import { instantiateModule, type Memory } from '../kernels/instantiate.js';
import { BINARY } from './binary.generated.js';

/** The exports of libs/core/assembly/simplex, where each is described. */
export interface Entries {
  create(rows: number, columns: number, entries: number, scales: boolean): number;
  matrixChanged(): void;
  basisChanged(): void;
  begin(isCold: boolean, presolves: boolean): void;
  beginPolish(): void;
  advance(work: number): number;
  pivots(): number;
  work(): number;
}

/** An instance of the compiled method. It holds one LP at a time. */
export interface Engine {
  readonly entries: Entries;
  readonly memory: Memory;
}

const MOST_SPARES = 2;
/** Memory cannot shrink, so a larger engine is left to be collected. */
const LARGEST_SPARE = 64e6;

const spares: Engine[] = [];

export function acquireEngine(): Engine {
  const spare = spares.pop();
  if (spare) return spare;
  const { exports, memory } = instantiateModule(BINARY);
  return { entries: exports as Entries, memory };
}

/** A new instance costs more than a small solve, so it is kept. */
export function releaseEngine(engine: Engine): void {
  const isSmall = engine.memory.buffer.byteLength <= LARGEST_SPARE;
  if (isSmall && spares.length < MOST_SPARES) spares.push(engine);
}
