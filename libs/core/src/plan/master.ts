import type { Budget } from '../numeric/budget.js';
import { BASIC, type Linear, LpFault, solveOnce } from '../numeric/lp/linear-program.js';
import { Simplex } from '../numeric/simplex/index.js';
import { type SparseMatrix, transpose } from '../numeric/sparse.js';
import { dot, largestMagnitude, powerOfTwo } from '../numeric/vector.js';
import type { Cut, Cuts } from './cuts.js';
import { effortOf } from './effort.js';

/** The region that a master is held to, and the units that it is solved in. */
export interface TrustRegion {
  readonly centre: Float64Array;
  /** Each variable may move by radius · unit. */
  readonly radius: number;
  readonly unit: Float64Array;
  /** A typical size of the objective. */
  readonly scale: number;
  /** How far inside each curved cut the point must lie, in the radius's units. */
  readonly margin?: number;
}

export interface MasterSolution {
  readonly point: Float64Array;
  /** What the cuts foretell for each group's mean there. */
  readonly levels: Float64Array;
  /** For each cut, in the user's units. */
  readonly prices: Float64Array;
}

type Unsolved = 'infeasible' | 'unbounded' | 'stalled';

/** The objective spans this many of the LP's units, so that its tolerances go unfelt. */
const GRAINS = 256;
/** A value this near a bound or a round number, as a share of the region, is put there. */
const SNAP = 1e-13;

/** The master LP: the least Σ weight · θ over z, where each group's θ is above its cuts. */
export class Master {
  /** What the last solve took. */
  effort = 0;
  /** The last status of each z and θ. Each cut holds its own. */
  private statuses?: Uint8Array;

  constructor(private readonly cuts: Cuts) {}

  /** It is built anew around the centre each time, where the cuts' large parts have cancelled. */
  async solve(
    weights: Float64Array,
    region: TrustRegion,
    budget: Budget,
  ): Promise<MasterSolution | Unsolved> {
    const { held, lower, upper } = this.cuts;
    const { centre, radius, unit, margin = 0 } = region;
    const size = centre.length;
    const grain = powerOfTwo(region.scale / GRAINS);
    const base = this.cuts.levelsAt(centre).map((level) => (level === -Infinity ? 0 : level));
    const total = weights.reduce((most, weight) => Math.max(most, weight), 0) || 1;
    const matrix = matrixOf(held, size + weights.length, unit, grain);
    const rowUnits = normaliseRows(matrix, held, grain);
    const limitOf = (limit: number, { slope, group }: Cut, k: number): number =>
      (limit - dot(slope, centre) - (group < 0 ? 0 : base[group])) / rowUnits[k];
    const reach = (bounds: Float64Array, side: number): Float64Array =>
      new Float64Array(size + weights.length).map((_, j) =>
        j < size
          ? side * Math.min(radius, (side * (bounds[j] - centre[j])) / unit[j])
          : side * Infinity,
      );
    const linear: Linear = {
      cost: Float64Array.from([...centre.map(() => 0), ...weights.map((weight) => weight / total)]),
      lower: reach(lower, -1),
      upper: reach(upper, 1),
      rowLower: Float64Array.from(
        held,
        (cut, k) => limitOf(cut.min, cut, k) + (cut.curved ? margin : 0),
      ),
      rowUpper: Float64Array.from(held, (cut, k) => limitOf(cut.max, cut, k)),
      matrix: transpose(matrix),
    };
    const found = await this.run(linear, radius < Infinity, budget);
    if (typeof found === 'string') return found;
    const point = centre.map((at, j) => {
      const z = at + found.point[j] * unit[j];
      const isAt = (mark: number): boolean =>
        Math.abs(z - mark) <= SNAP * (Math.min(1, radius) * unit[j] + Math.abs(at));
      const snapped = [lower[j], upper[j], 0, Number(z.toPrecision(8))].find(isAt) ?? z;
      return Math.max(lower[j], Math.min(upper[j], snapped));
    });
    this.cuts.refine(point);
    return {
      point,
      levels: base.map((level, g) => level + grain * found.point[size + g]),
      prices: rowUnits.map((rowUnit, k) => (found.prices[k] * grain * total) / rowUnit),
    };
  }

  /** The same, from the last basis but leaving it as it was. */
  async solveAside(...task: Parameters<Master['solve']>): Promise<MasterSolution | Unsolved> {
    const { statuses, effort, cuts } = this;
    const marks = cuts.held.map(({ status, idle }) => ({ status, idle }));
    const found = await this.solve(...task);
    cuts.held.forEach((cut, k) => Object.assign(cut, marks[k]));
    Object.assign(this, { statuses, effort });
    return found;
  }

  private async run(
    linear: Linear,
    isBoxed: boolean,
    budget: Budget,
  ): Promise<Record<'point' | 'prices', Float64Array> | Unsolved> {
    const { held } = this.cuts;
    const { columns } = linear.matrix;
    const simplex = new Simplex(linear);
    const basis = new Uint8Array(columns + held.length);
    basis.set(this.statuses ?? []);
    held.forEach(({ status }, k) => (basis[columns + k] = status));
    simplex.setBasis(basis);
    const status = simplex.solve(() => budget.stop !== undefined);
    this.effort = effortOf(linear.matrix, simplex.pivots);
    const found = { point: simplex.point.slice(), prices: simplex.prices.slice() };
    basis.set(simplex.basis);
    simplex.release();
    if (status === 'optimal') {
      this.statuses = basis.slice(0, columns);
      held.forEach((cut, k) => {
        cut.status = basis[columns + k];
        cut.idle = cut.status === BASIC ? cut.idle + 1 : 0;
      });
      return found;
    }
    // Within a trust region there is no ray, so one that is found there is roundoff.
    if (status === 'infeasible' || (status === 'unbounded' && !isBoxed)) return status;
    const result = await solveOnce(linear, budget).catch((error: unknown) => {
      if (error instanceof LpFault) return { status: 'stalled' } as const;
      throw error;
    });
    if (result.status === 'optimal') return result.solution;
    return result.status === 'stopped' ? 'stalled' : result.status;
  }
}

/** A column for each cut. */
export function matrixOf(
  cuts: readonly Cut[],
  rows: number,
  unit: Float64Array,
  grain: number,
): SparseMatrix {
  const start = new Int32Array(cuts.length + 1);
  const index = new Int32Array(cuts.length * (unit.length + 1));
  const value = new Float64Array(index.length);
  let count = 0;
  cuts.forEach(({ slope, group }, k) => {
    for (let j = 0; j < unit.length; j++) {
      if (slope[j] === 0) continue;
      index[count] = j;
      value[count++] = slope[j] * unit[j];
    }
    if (group >= 0) {
      index[count] = unit.length + group;
      value[count++] = grain;
    }
    start[k + 1] = count;
  });
  return { rows, columns: cuts.length, start, index, value };
}

/** Scales each cut in place, and returns what it was divided by. */
function normaliseRows(
  { start, value }: SparseMatrix,
  cuts: readonly Cut[],
  grain: number,
): Float64Array {
  return Float64Array.from(cuts, ({ group }, k) => {
    const entries = value.subarray(start[k], start[k + 1]);
    const largest = largestMagnitude(entries);
    const unit = powerOfTwo(group < 0 ? largest : Math.sqrt(largest * grain));
    for (let p = 0; p < entries.length; p++) entries[p] /= unit;
    return unit;
  });
}
