import { type Instance, Instances } from '../kernels/instances.js';
import { BINARY } from './binary.generated.js';

/** The exports of libs/core/assembly/simplex, where each is described. */
export interface Entries {
  create(rows: number, columns: number, entries: number, scales: boolean): number;
  matrixChanged(): void;
  basisChanged(): void;
  begin(isCold: boolean, presolves: boolean): void;
  beginPolish(): void;
  advance(work: number): number;
  mark(): void;
  recall(): void;
  bytes(): number;
  pivots(): number;
  work(): number;
}

/** An instance of the compiled method. It holds one LP at a time. */
export type Engine = Instance<Entries>;

const engines = new Instances<Entries>(BINARY);

export function acquireEngine(): Engine {
  return engines.acquire();
}

export function releaseEngine(engine: Engine): void {
  engines.release(engine);
}
