// Complementary pivoting for a linear objective plus one diagonal norm, made to go from one optimum to a
// near one. Its arithmetic is compiled from libs/core/assembly/pivoting, on the simplex method's LU.
import { Instances } from '../kernels/instances.js';
import type { SparseMatrix } from '../sparse.js';
import { BINARY } from './binary.generated.js';

/** The exports of libs/core/assembly/pivoting, where each is described. */
export interface Entries {
  create(rows: number, columns: number, entries: number): number;
  matrixChanged(): void;
  startAtPoint(): void;
  begin(radius: number, tolerance: number): void;
  advance(work: number): number;
  kappa(): number;
  pivots(): number;
  work(): number;
}

/** What `advance` gives. */
export const [RUNNING, OPTIMAL, INFEASIBLE, LOST] = [0, 1, 2, 3];

const instances = new Instances<Entries>(BINARY);

/** One problem in the compiled method's memory. The caller writes its numbers into these arrays. */
export class ComplementarityProblem {
  readonly entries: Entries;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly curvature: Float64Array;
  readonly cost: Float64Array;
  readonly rhs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly instance = instances.acquire();

  constructor({ rows, columns, start }: SparseMatrix) {
    this.entries = this.instance.entries;
    const count = start[columns];
    const problem = this.entries.create(rows, columns, count);
    const { buffer } = this.instance.memory;
    const addresses = new Uint32Array(buffer, problem, 9).values();
    const next = (): number => addresses.next().value ?? 0;
    const reals = (length: number): Float64Array => new Float64Array(buffer, next(), length);
    new Int32Array(buffer, next(), columns + 1).set(start.subarray(0, columns + 1));
    this.index = new Int32Array(buffer, next(), count);
    this.value = reals(count);
    this.curvature = reals(columns);
    this.cost = reals(columns);
    this.rhs = reals(rows);
    this.lower = reals(columns);
    this.upper = reals(columns);
    const point = reals(columns + rows);
    this.x = point.subarray(0, columns);
    this.y = point.subarray(columns);
  }

  /** Goes on for about this much work. */
  advance(work: number): number {
    try {
      return this.entries.advance(work);
    } catch (error) {
      // The compiled code traps where its LU outgrows the memory. Another method may still do.
      if (error instanceof Error && error.name === 'RuntimeError') return LOST;
      throw error;
    }
  }

  /** Ends the life of its arrays, so that the next one is made more cheaply. */
  release(): void {
    instances.release(this.instance);
  }
}
