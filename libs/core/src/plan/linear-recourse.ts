import { lpUnitsOf } from '../methods/common/linear-relaxation.js';
import type { Candidate } from '../model/candidate.js';
import { type Model, signOf } from '../model/model.js';
import type { Units } from '../model/units.js';
import { Simplex, type SimplexStatus } from '../numeric/simplex/index.js';
import { addProduct, selectColumns, type SparseMatrix } from '../numeric/sparse.js';
import type { Stages } from './stages.js';

/** The scenarios' own bases may take this much memory on one thread. */
const MOST_BYTES = 200e6;

/** Stage 2 of scenarios where it is an LP of one pattern, each solved from its own last basis. */
export class LinearRecourse {
  /** In the user's units. The next solve overwrites it. */
  readonly candidate: Candidate;
  private readonly simplex: Simplex;
  private readonly units: Units;
  /** The model's row for each of the LP's. */
  private readonly rows: Int32Array;
  /** T x: what stage 1 puts in each of the model's rows. */
  private readonly used: Float64Array;
  private readonly bases?: Uint8Array;
  private readonly hasBasis: Uint8Array;
  private readonly duals: Float64Array[] = [];
  private loaded: Partial<Model> = {};
  private values: Float64Array;
  private point?: Float64Array;

  constructor(
    private readonly first: Model,
    private readonly stages: Stages,
    scenarios: number,
  ) {
    const { rows, columns } = first.matrix;
    const open = stages.linearRows(first.matrix);
    this.units = lpUnitsOf(first);
    this.rows = Int32Array.from(open.keys()).filter((i) => open[i]);
    const matrix = this.scaled(first.matrix);
    const [byColumn, byRow] = [new Float64Array(matrix.columns), new Float64Array(matrix.rows)];
    const vectors = { cost: byColumn, lower: byColumn, upper: byColumn };
    this.simplex = new Simplex({ ...vectors, rowLower: byRow, rowUpper: byRow, matrix });
    this.values = matrix.value;
    this.used = new Float64Array(rows);
    this.candidate = {
      point: new Float64Array(columns),
      prices: new Float64Array(rows),
      duals: this.duals,
    };
    const bytes = scenarios * this.simplex.basis.length;
    this.bases = bytes > 0 && bytes <= MOST_BYTES ? new Uint8Array(bytes) : undefined;
    this.hasBasis = new Uint8Array(this.bases ? scenarios : 0);
  }

  get pivots(): number {
    return this.simplex.pivots;
  }

  fits({ matrix }: Model): boolean {
    const own = this.first.matrix;
    const same = (a: Int32Array, b: Int32Array): boolean =>
      a === b || (a.length === b.length && a.every((entry, p) => entry === b[p]));
    return same(own.start, matrix.start) && same(own.index, matrix.index);
  }

  /** After `infeasible`, the candidate's prices are a conflict's multipliers. */
  solve(
    model: Model,
    point: Float64Array,
    scenario: number,
    shouldStop: () => boolean,
  ): SimplexStatus {
    const { simplex, bases, rows, units } = this;
    const size = simplex.basis.length;
    this.load(model, point);
    if (bases && this.hasBasis[scenario]) {
      simplex.setBasis(bases.subarray(scenario * size, (scenario + 1) * size));
    }
    const status = simplex.solve(shouldStop);
    if (bases && status === 'optimal') {
      bases.set(simplex.basis, scenario * size);
      this.hasBasis[scenario] = 1;
    }
    const { later, variables } = this.stages;
    const { point: whole, prices } = this.candidate;
    for (let q = 0; q < variables.length; q++) whole[variables[q]] = point[q];
    for (let c = 0; c < later.length; c++)
      whole[later[c]] = simplex.point[c] * units.variable[later[c]];
    for (let r = 0; r < rows.length; r++) {
      prices[rows[r]] = (simplex.prices[r] * units.objectiveScale) / units.row[rows[r]];
    }
    return status;
  }

  private load(model: Model, point: Float64Array): void {
    const { simplex, loaded, rows, used } = this;
    const { later } = this.stages;
    const { variable, row, objectiveScale } = this.units;
    if (model.matrix !== loaded.matrix) {
      const { value } = this.scaled(model.matrix);
      if (value.some((entry, p) => entry !== this.values[p]))
        simplex.setValues((this.values = value));
    }
    if (model.matrix !== loaded.matrix || point !== this.point) {
      addProduct(model.matrix, this.stages.widen(point), used.fill(0));
    }
    if (model.cost !== loaded.cost) {
      const scale = signOf(model) / objectiveScale;
      later.forEach((j, c) => (simplex.cost[c] = scale * model.cost[j] * variable[j]));
    }
    if (model.lower !== loaded.lower || model.upper !== loaded.upper) {
      later.forEach((j, c) => {
        simplex.lower[c] = model.lower[j] / variable[j];
        simplex.upper[c] = model.upper[j] / variable[j];
      });
    }
    for (let r = 0; r < rows.length; r++) {
      const i = rows[r];
      simplex.rowLower[r] = (model.rowLower[i] - used[i]) / row[i];
      simplex.rowUpper[r] = (model.rowUpper[i] - used[i]) / row[i];
    }
    if (model.terms !== loaded.terms) {
      // Only rows of stage 1 hold terms, and they have no price here.
      this.duals.length = 0;
      for (const { dualSize } of model.terms) this.duals.push(new Float64Array(dualSize));
    }
    this.loaded = model;
    this.point = point;
  }

  /** W: the columns of stage 2, over the rows that hold any. */
  private scaled(matrix: SparseMatrix): SparseMatrix {
    const { later } = this.stages;
    const { variable, row } = this.units;
    const { start, index, value } = selectColumns(matrix, later);
    const placeOf = new Int32Array(matrix.rows);
    this.rows.forEach((i, r) => (placeOf[i] = r));
    later.forEach((j, c) => {
      for (let p = start[c]; p < start[c + 1]; p++) {
        value[p] *= variable[j] / row[index[p]];
        index[p] = placeOf[index[p]];
      }
    });
    return { rows: this.rows.length, columns: later.length, start, index, value };
  }
}
