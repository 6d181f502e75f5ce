import type { Highs, Model as HighsModel, OptionValue, SparseMatrix as HighsMatrix } from 'highs';
import type { Budget } from '../budget.js';
import { discardHighs, isOutOfMemory, loadHighs } from './highs.js';
import type { SparseMatrix } from '../sparse.js';

/** Minimise cost·x within the rows' limits and the bounds. */
export type Linear = Readonly<
  Record<'cost' | 'lower' | 'upper' | 'rowLower' | 'rowUpper', Float64Array> & {
    matrix: SparseMatrix;
  }
>;

export const AT_LOWER = 0;
export const BASIC = 1;

/** HiGHS's status of each column and row. */
export type Basis = Readonly<Record<'columns' | 'rows', Int32Array>>;

export interface LpSolution {
  readonly value: number;
  readonly point: Float64Array;
  readonly prices: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly basis: Basis;
}

/** `stopped` is the budget's doing. `stalled` means that every strategy was tried. */
export type LpStatus = 'optimal' | 'infeasible' | 'unbounded' | 'stopped' | 'stalled';

/** A column that is at least 0, or a row that is at most 0. */
export interface LpVector {
  readonly index: readonly number[];
  readonly value: readonly number[];
}

export type LpOptions = Readonly<Record<string, OptionValue>>;

/** HiGHS trapped, or refused a call. The program is lost, but a new one may be made. */
export class LpFault extends Error {
  override readonly name = 'LpFault';
}

/** A new program of the same size would fare no better. */
export class LpMemoryFault extends LpFault {
  constructor(cause: unknown) {
    super(
      'HiGHS ran out of memory, as WebAssembly gives it 2 GiB at most. Split the model or leave out ' +
        'some of it; with --method cycles, classic or parametric, try auto, which seldom needs HiGHS',
      { cause },
    );
  }
}

export const LP_TOLERANCE = 1e-9;
/** HiGHS drops smaller entries. */
export const SMALLEST_ENTRY = 1e-12;

const OPTIONS: LpOptions = {
  output_flag: false,
  primal_feasibility_tolerance: LP_TOLERANCE,
  dual_feasibility_tolerance: LP_TOLERANCE,
  small_matrix_value: SMALLEST_ENTRY,
  simplex_scale_strategy: 0,
  simplex_strategy: 1,
  presolve: 'choose',
};

/** What is tried in turn while an LP stalls. Each is laid over the usual options. */
const STRATEGIES: readonly { readonly afresh: boolean; readonly options: LpOptions }[] = [
  { afresh: false, options: {} },
  { afresh: false, options: { simplex_strategy: 4, presolve: 'off' } },
  { afresh: true, options: { simplex_scale_strategy: 2 } },
  { afresh: true, options: { simplex_scale_strategy: 4, simplex_strategy: 4, presolve: 'off' } },
];

/** A run blocks its thread, so it is cut into turns this long, between which an abort is seen. */
const TURN_SECONDS = 0.75;
const LONGEST_TURN_SECONDS = 30;
/** A strategy has stalled after this many turns, more on a large LP, that change no value, */
const IDLE_TURNS = 12;
const LINES_PER_IDLE_TURN = 200;
/** or after this many pivots for each row and column. */
const PIVOTS_PER_LINE = 20;

/** An LP that HiGHS holds and keeps warm. Its owner must dispose of it. */
export class LinearProgram {
  private model?: HighsModel;

  private constructor(
    private readonly highs: Highs,
    private readonly options: LpOptions,
  ) {}

  static async create(problem: Linear, options: LpOptions = {}): Promise<LinearProgram> {
    const program = new LinearProgram(await loadHighs(), { ...OPTIONS, ...options });
    program.pass(problem);
    return program;
  }

  addColumns(columns: readonly LpVector[], cost: Float64Array): void {
    if (columns.length === 0) return;
    this.use((model) => {
      const size = { numCols: columns.length, numRows: model.getDimensions().numRows };
      const matrix: HighsMatrix = { format: 'csc', ...size, ...pack(columns) };
      const lower = new Float64Array(columns.length);
      model.addCols({ cost, lower, upper: lower.map(() => Infinity), matrix });
    });
  }

  addRows(rows: readonly LpVector[]): void {
    if (rows.length === 0) return;
    this.use((model) => {
      const size = { numCols: model.getDimensions().numCols, numRows: rows.length };
      const matrix: HighsMatrix = { format: 'csr', ...size, ...pack(rows) };
      const upper = new Float64Array(rows.length);
      model.addRows({ lower: upper.map(() => -Infinity), upper, matrix });
    });
  }

  /** `places` must ascend. */
  remove(kind: 'columns' | 'rows', places: readonly number[]): void {
    if (places.length === 0) return;
    const selection = { kind: 'set', indices: places } as const;
    this.use((model) =>
      kind === 'columns' ? model.deleteCols(selection) : model.deleteRows(selection),
    );
  }

  setCosts(from: number, costs: Float64Array): void {
    if (costs.length === 0) return;
    const range = { kind: 'range', from, to: from + costs.length - 1 } as const;
    this.use((model) => model.changeColsCost(range, costs));
  }

  /** A basis is only a hint, so one that HiGHS refuses is passed over. */
  setBasis({ columns, rows }: Basis): void {
    this.use((model) => model.raw.setBasis({ colStatus: columns, rowStatus: rows }));
  }

  /** The LP as it now stands. */
  problem(): Linear {
    const lp = this.use((model) => model.getLp('csc'));
    const { numRows: rows, numCols: columns, starts, indices, values } = lp.matrix;
    const matrix = { rows, columns, start: starts, index: indices, value: values };
    const { colCost: cost, colLower: lower, colUpper: upper, rowLower, rowUpper } = lp;
    return { cost, lower, upper, rowLower, rowUpper, matrix };
  }

  /** A status that is known to be `impossible` for this LP counts as a stall. */
  async solve(budget: Budget, impossible: readonly LpStatus[] = []): Promise<LpStatus> {
    for (const { afresh, options } of STRATEGIES) {
      this.use((model) => model.options.set({ ...this.options, ...options }));
      if (afresh) this.use((model) => model.clearSolver());
      const status = await this.runInTurns(budget);
      if (status !== 'stalled' && !impossible.includes(status)) return status;
    }
    return 'stalled';
  }

  solution(): LpSolution {
    const { numCols, numRows } = this.use((model) => model.getDimensions());
    if (numCols === 0) return emptySolution(numRows);
    const { colValue, colDual, rowDual } = this.use((model) => model.getSolution());
    const value = this.use((model) => model.getObjectiveValue());
    const { colStatus: columns, rowStatus: rows } = this.use((model) => model.getBasis());
    return {
      value,
      point: colValue,
      prices: rowDual,
      reducedCosts: colDual,
      basis: { columns, rows },
    };
  }

  dispose(): void {
    if (this.model) this.use((model) => model.dispose());
    this.model = undefined;
  }

  private pass({ cost, lower, upper, rowLower, rowUpper, matrix }: Linear): void {
    const { rows: numRows, columns: numCols, start: starts, index, value } = matrix;
    const entries = {
      indices: index.subarray(0, starts[numCols]),
      values: value.subarray(0, starts[numCols]),
    };
    try {
      this.model = this.highs.createModel();
    } catch (error) {
      throw this.faultOf(error);
    }
    this.use((model) => {
      model.options.set(this.options);
      model.passModel({
        ...{ numRows, numCols, rowLower, rowUpper },
        ...{ colCost: cost, colLower: lower, colUpper: upper },
        matrix: { format: 'csc', numRows, numCols, starts, ...entries },
      });
    });
  }

  private async runInTurns(budget: Budget): Promise<LpStatus> {
    const { numCols, numRows } = this.use((model) => model.getDimensions());
    let pivotsLeft = 1000 + PIVOTS_PER_LINE * (numCols + numRows);
    const patience = IDLE_TURNS + (numCols + numRows) / LINES_PER_IDLE_TURN;
    let seconds = TURN_SECONDS;
    let reached = NaN;
    for (let idle = 0; idle < patience && pivotsLeft > 0;) {
      await budget.breathe();
      if (budget.stop) return 'stopped';
      const turn = this.runTurn(Math.max(0, Math.min(seconds, budget.secondsLeft)), pivotsLeft);
      if (turn.status) return turn.status;
      // What is done on a presolved LP is lost when its turn ends.
      this.use((model) => model.options.set('presolve', 'off'));
      // On a huge LP or a busy machine, setting up can take a whole turn.
      if (turn.pivots <= 0) seconds = Math.min(2 * seconds, LONGEST_TURN_SECONDS);
      pivotsLeft -= turn.pivots;
      idle = Math.abs(turn.value - reached) <= 1e-12 * Math.abs(reached) ? idle + 1 : 0;
      reached = turn.value;
    }
    return 'stalled';
  }

  /** It has no status where the time ran out. */
  private runTurn(
    seconds: number,
    pivots: number,
  ): { status?: LpStatus; pivots: number; value: number } {
    const codes = this.highs.constants.modelStatus;
    const statuses: Partial<Record<number, LpStatus>> = {
      [codes.optimal]: 'optimal',
      [codes.empty]: 'optimal',
      [codes.infeasible]: 'infeasible',
      [codes.unbounded]: 'unbounded',
    };
    return this.use((model) => {
      model.zeroAllClocks();
      model.options.set({ time_limit: seconds, simplex_iteration_limit: pivots });
      model.raw.run();
      const code = model.getModelStatus();
      return {
        status: code === codes.timeLimit ? undefined : (statuses[code] ?? 'stalled'),
        pivots: Number(model.raw.getInfoValue('simplex_iteration_count').value ?? 0),
        value: model.getObjectiveValue(),
      };
    });
  }

  private use<T>(call: (model: HighsModel) => T): T {
    const { model } = this;
    if (!model) throw new LpFault('the LP is gone');
    try {
      return call(model);
    } catch (error) {
      this.model = undefined;
      if (error instanceof this.highs.errors.HighsError) model.dispose();
      throw this.faultOf(error);
    }
  }

  private faultOf(error: unknown): LpFault {
    if (!(error instanceof this.highs.errors.HighsError)) discardHighs();
    if (isOutOfMemory(this.highs, error)) return new LpMemoryFault(error);
    return new LpFault(`HiGHS failed: ${error instanceof Error ? error.message : String(error)}`, {
      cause: error,
    });
  }
}

/** Solves an LP that is needed only once. */
export async function solveOnce(
  problem: Linear,
  budget: Budget,
  options?: LpOptions,
): Promise<{ status: 'optimal'; solution: LpSolution } | { status: Exclude<LpStatus, 'optimal'> }> {
  const program = await LinearProgram.create(problem, options);
  try {
    const status = await program.solve(budget);
    return status === 'optimal' ? { status, solution: program.solution() } : { status };
  } finally {
    program.dispose();
  }
}

/** HiGHS does not solve an LP that has no columns. */
function emptySolution(rows: number): LpSolution {
  const none = new Float64Array();
  const basis = { columns: new Int32Array(), rows: new Int32Array(rows).fill(BASIC) };
  return { value: 0, point: none, prices: new Float64Array(rows), reducedCosts: none, basis };
}

function pack(vectors: readonly LpVector[]): Pick<HighsMatrix, 'starts' | 'indices' | 'values'> {
  const starts = new Int32Array(vectors.length + 1);
  vectors.forEach(({ index }, k) => (starts[k + 1] = starts[k] + index.length));
  const indices = new Int32Array(starts[vectors.length]);
  const values = new Float64Array(indices.length);
  vectors.forEach(({ index, value }, k) => {
    indices.set(index, starts[k]);
    values.set(value, starts[k]);
  });
  return { starts, indices, values };
}
