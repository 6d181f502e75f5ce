import { type SemidefiniteRoot, semidefiniteRoot } from '../linalg/pivoted-cholesky.js';
import { addProduct, type SparseMatrix } from '../linalg/sparse.js';
import { gather, scaled } from '../linalg/vector.js';
import { nameEntries, readEntries } from '../model/names.js';
import type { ConicTerm, NamedDual } from './term.js';

export interface CovarianceShape {
  readonly variables: Int32Array;
  /** Σ in full, row by row: symmetric and positive semidefinite. */
  readonly matrix: Float64Array;
}

interface Factored extends SemidefiniteRoot {
  readonly root: SparseMatrix;
}

/** Σ's own rounding hides a variance below 8ε of the unhedged one, and its root would be noise. */
const HEDGED = Math.sqrt(8 * Number.EPSILON);

const factored = new WeakMap<CovarianceShape, Factored>();

/**
 * weight · √(yᵀΣy), which is at least (Σv)·y whenever vᵀΣv ≤ weight². The dual is v and not a
 * vector in the space of some root of Σ, so a proof can be checked against Σ alone.
 */
export class CovarianceTerm implements ConicTerm {
  readonly family = 'conic';
  readonly kind = 'covariance';
  readonly variables: Int32Array;
  readonly dualSize: number;

  constructor(
    readonly name: string,
    readonly weight: number,
    readonly shape: CovarianceShape,
  ) {
    this.variables = shape.variables;
    this.dualSize = shape.variables.length;
  }

  value(amounts: Float64Array): number {
    const { matrix } = this.shape;
    let gross = 0;
    for (let j = 0; j < amounts.length; j++) {
      if (amounts[j] !== 0)
        gross += Math.abs(amounts[j]) * Math.sqrt(matrix[j * (amounts.length + 1)]);
    }
    const deviation = this.deviation(amounts);
    return deviation <= HEDGED * gross ? 0 : this.weight * deviation;
  }

  slope(dual: Float64Array, into: Float64Array): void {
    const { matrix } = this.shape;
    const size = this.dualSize;
    into.fill(0, 0, size);
    for (let i = 0; i < size; i++) {
      const amount = dual[i];
      if (amount === 0) continue;
      for (let j = 0, p = i * size; j < size; j++, p++) into[j] += amount * matrix[p];
    }
  }

  excess(dual: Float64Array): number {
    const size = this.deviation(dual);
    return size === 0 ? -1 : size / this.weight - 1;
  }

  admit(dual: Float64Array): Float64Array {
    const size = this.deviation(dual);
    return size > this.weight ? scaled(dual, this.weight / size) : dual;
  }

  nameDual(dual: Float64Array, names: readonly string[]): NamedDual {
    return { variables: nameEntries(dual, names, this.variables) };
  }

  readDual(named: Partial<NamedDual>, names: readonly string[]): Float64Array {
    return readEntries(named.variables, names, this.variables);
  }

  withWeight(weight: number): CovarianceTerm {
    return new CovarianceTerm(this.name, weight, this.shape);
  }

  part(places: Int32Array, variables: Int32Array): CovarianceTerm {
    const matrix = new Float64Array(places.length ** 2);
    for (let i = 0; i < places.length; i++) {
      const row = this.shape.matrix.subarray(places[i] * this.dualSize);
      gather(row, places, matrix.subarray(i * places.length));
    }
    return new CovarianceTerm(this.name, this.weight, { variables, matrix });
  }

  root(): SparseMatrix {
    return this.factor().root;
  }

  /** Solves G v = u on the pivots, where G is triangular. */
  dualOfRoot(u: Float64Array): Float64Array {
    const { rank, pivots, entries } = this.factor();
    const size = this.dualSize;
    const dual = new Float64Array(size);
    const left = u.slice();
    for (let k = rank - 1; k >= 0; k--) {
      const column = pivots[k] * size;
      const amount = left[k] / entries[column + k];
      dual[pivots[k]] = amount;
      for (let i = 0; i < k; i++) left[i] -= amount * entries[column + i];
    }
    return dual;
  }

  rootOfDual(dual: Float64Array): Float64Array {
    const u = new Float64Array(this.root().rows);
    addProduct(this.root(), dual, u);
    return u;
  }

  private deviation(amounts: Float64Array): number {
    const { matrix } = this.shape;
    const size = this.dualSize;
    const held: number[] = [];
    for (let j = 0; j < size; j++) if (amounts[j] !== 0) held.push(j);
    let variance = 0;
    for (const i of held) {
      let sum = 0;
      for (let q = 0; q < held.length; q++) sum += matrix[i * size + held[q]] * amounts[held[q]];
      variance += amounts[i] * sum;
    }
    return Math.sqrt(Math.max(0, variance));
  }

  private factor(): Factored {
    const known = factored.get(this.shape) ?? factor(this.shape);
    factored.set(this.shape, known);
    return known;
  }
}

function factor({ matrix, variables }: CovarianceShape): Factored {
  const size = variables.length;
  const dense = semidefiniteRoot(matrix, size);
  const start = new Int32Array(size + 1);
  const index = new Int32Array(dense.rank * size);
  const value = new Float64Array(index.length);
  let count = 0;
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < dense.rank; k++) {
      if (dense.entries[j * size + k] === 0) continue;
      index[count] = k;
      value[count++] = dense.entries[j * size + k];
    }
    start[j + 1] = count;
  }
  const entries = { index: index.slice(0, count), value: value.slice(0, count) };
  return { ...dense, root: { rows: dense.rank, columns: size, start, ...entries } };
}
