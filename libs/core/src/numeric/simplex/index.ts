// A bounded dual simplex method, made to solve one matrix very many times (Koberstein, 2005;
// Huangfu and Hall, 2018). It only proposes answers, and may give up. Its arithmetic is compiled
// from libs/core/assembly/simplex, so it runs at full speed from the first solve.
//
// It minimises c·x where A x − s = 0 and both x and s have bounds. The variables are the columns x
// and then the rows s. B is the basic columns of [A −I], and each basic variable has a position in
// it. The reduced costs are d = c − [A −I]ᵀy, so a row's is its price y.
import { AT_LOWER, BASIC, type Linear } from '../lp/linear-program.js';
import { acquireEngine, type Engine, releaseEngine } from './engine.js';

export { AT_LOWER, BASIC };
export const AT_UPPER = 2;

export type SimplexStatus = 'optimal' | 'infeasible' | 'unbounded' | 'stalled';

/** By the engine's codes. The first means that it has not ended. */
const STATUSES = [undefined, 'optimal', 'infeasible', 'unbounded', 'stalled'] as const;
/** The matrix entries that a turn goes through: a few milliseconds' worth. */
const TURN = 1e6;

export class Simplex {
  /** By column and by row. The caller may write into these between solves. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** After `optimal` or `unbounded`. */
  readonly point: Float64Array;
  /** Positive at a row's min. After `infeasible`, Farkas multipliers: all 0 where bounds cross. */
  readonly prices: Float64Array;
  /** After `unbounded`. */
  readonly ray: Float64Array;
  /** The status of each column and then each row, in HiGHS's codes. Only `setBasis` changes it. */
  readonly basis: Uint8Array;
  private readonly values: Float64Array;
  private readonly engine: Engine = acquireEngine();
  private readonly presolves: boolean;
  private isCold = true;

  /** Its tolerances are absolute, so it `scales` an LP whose numbers are not near 1. */
  constructor(problem: Linear, { scales = false, presolves = false } = {}) {
    this.presolves = presolves;
    const { rows, columns, start, index, value } = problem.matrix;
    const count = start[columns];
    const program = this.engine.entries.create(rows, columns, count, scales);
    const { buffer } = this.engine.memory;
    const addresses = new Uint32Array(buffer, program, 10).values();
    const next = (): number => addresses.next().value ?? 0;
    const reals = (length: number): Float64Array => new Float64Array(buffer, next(), length);
    new Int32Array(buffer, next(), columns + 1).set(start.subarray(0, columns + 1));
    new Int32Array(buffer, next(), count).set(index.subarray(0, count));
    (this.values = reals(count)).set(value.subarray(0, count));
    (this.cost = reals(columns)).set(problem.cost);
    const [lower, upper] = [reals(columns + rows), reals(columns + rows)];
    (this.lower = lower.subarray(0, columns)).set(problem.lower);
    (this.upper = upper.subarray(0, columns)).set(problem.upper);
    (this.rowLower = lower.subarray(columns)).set(problem.rowLower);
    (this.rowUpper = upper.subarray(columns)).set(problem.rowUpper);
    this.basis = new Uint8Array(buffer, next(), columns + rows);
    this.point = reals(columns);
    this.prices = reals(rows);
    this.ray = reals(columns);
  }

  get pivots(): number {
    return this.engine.entries.pivots();
  }

  /** Roughly the matrix entries that all its solves have gone through. */
  get work(): number {
    return this.engine.entries.work();
  }

  /** What `mark` and `recall` copy. */
  get bytes(): number {
    return this.engine.entries.bytes() >>> 0;
  }

  /** After a solve: keeps the LP with its basis and factor, in place of any that was kept. */
  mark(): void {
    this.engine.entries.mark();
  }

  /** Goes back to what `mark` kept, the arrays' contents included. */
  recall(): void {
    this.engine.entries.recall();
  }

  /** New entries for the same pattern. */
  setValues(values: Float64Array): void {
    this.values.set(values.subarray(0, this.values.length));
    this.engine.entries.matrixChanged();
  }

  /** Any hint is safe: a wrong count is mended here, and a singular basis when it is factorised. */
  setBasis(hint: Uint8Array): void {
    const { basis } = this;
    let changed = 0;
    let excess = -this.prices.length;
    for (let j = 0; j < basis.length; j++) {
      const status = j < hint.length ? hint[j] : AT_LOWER;
      changed |= +(status === BASIC) ^ +(basis[j] === BASIC);
      excess += +(status === BASIC);
      basis[j] = status;
    }
    if (changed === 0) return;
    for (let j = basis.length - 1; excess > 0; j--) {
      if (basis[j] !== BASIC) continue;
      basis[j] = AT_UPPER;
      excess--;
    }
    for (let j = this.cost.length; excess < 0; j++) {
      if (basis[j] === BASIC) continue;
      basis[j] = BASIC;
      excess++;
    }
    this.engine.entries.basisChanged();
    this.isCold = false;
  }

  /** Starts from the present basis. */
  solve(shouldStop?: () => boolean): SimplexStatus {
    this.begin();
    for (;;) {
      const status = this.advance();
      if (status) return status;
      if (shouldStop?.()) return 'stalled';
    }
  }

  /** `solve` in turns: this, and then `advance` until it gives a status. */
  begin(): void {
    this.engine.entries.begin(this.isCold, this.presolves);
    this.isCold = false;
  }

  /** In place of `begin`, after a solve: also ends what violations are large beside their own sums. */
  beginPolish(): void {
    this.engine.entries.beginPolish();
  }

  advance(): SimplexStatus | undefined {
    return STATUSES[this.engine.entries.advance(TURN)];
  }

  /** Ends its life and that of its arrays, so that the next one is made more cheaply. */
  release(): void {
    releaseEngine(this.engine);
  }
}
