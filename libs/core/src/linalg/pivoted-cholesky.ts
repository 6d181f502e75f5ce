/** Σ = GᵀG for a semidefinite Σ. Row k of G is zero at `pivots[0]` to `pivots[k − 1]`. */
export interface SemidefiniteRoot {
  readonly rank: number;
  readonly pivots: Int32Array;
  /** Column j of G starts at j · size. */
  readonly entries: Float64Array;
}

/** The share of a variable's own variance below which what is left of it is rounding. */
const EXPLAINED = 1e-13;

/** Cholesky with pivoting on the correlations, so that the rank does not depend on units. */
export function semidefiniteRoot(matrix: Float64Array, size: number): SemidefiniteRoot {
  const entries = new Float64Array(size * size);
  const left = Float64Array.from({ length: size }, (_, j) => matrix[j * size + j]);
  const pivots = Int32Array.from(left.keys());
  let rank = 0;
  for (; rank < size; rank++) {
    let best = -1;
    let bestShare = EXPLAINED;
    for (let q = rank; q < size; q++) {
      const share = left[pivots[q]] / matrix[pivots[q] * (size + 1)];
      if (share > bestShare) [best, bestShare] = [q, share];
    }
    if (best < 0) break;
    const pivot = pivots[best];
    pivots[best] = pivots[rank];
    pivots[rank] = pivot;
    const diagonal = Math.sqrt(left[pivot]);
    entries[pivot * size + rank] = diagonal;
    for (let q = rank + 1; q < size; q++) {
      const j = pivots[q];
      let sum = matrix[pivot * size + j];
      for (let k = 0; k < rank; k++) sum -= entries[pivot * size + k] * entries[j * size + k];
      entries[j * size + rank] = sum / diagonal;
      left[j] -= (sum / diagonal) ** 2;
    }
  }
  return { rank, pivots, entries };
}
