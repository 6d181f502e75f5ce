import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface Repaired {
  readonly covariance: Float64Array;
  /** The most that any correlation moved. */
  readonly change: number;
}

/** Raises the correlations' negative eigenvalues to 0, then gives each ticker its variance back. */
export function repair(covariance: Float64Array, size: number): Repaired {
  const deviations = Float64Array.from({ length: size }, (_, i) =>
    Math.sqrt(covariance[i * (size + 1)]),
  );
  const rowOf = (p: number): number => Math.floor(p / size);
  const scaleOf = (p: number): number => deviations[rowOf(p)] * deviations[p % size];
  const given = covariance.map((entry, p) => (entry === 0 ? 0 : entry / scaleOf(p)));
  const clipped = withoutNegativePart(given, size);
  const correlations = clipped.map((entry, p) => {
    if (scaleOf(p) === 0) return 0;
    return entry / Math.sqrt(clipped[rowOf(p) * (size + 1)] * clipped[(p % size) * (size + 1)]);
  });
  return {
    covariance: correlations.map((entry, p) => entry * scaleOf(p)),
    change: correlations.reduce((most, entry, p) => Math.max(most, Math.abs(entry - given[p])), 0),
  };
}

/** M − Σ λ v vᵀ, over the eigenvalues λ below 0. */
function withoutNegativePart(matrix: Float64Array, size: number): Float64Array {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    Matrix.from1DArray(size, size, matrix),
    { assumeSymmetric: true },
  );
  const clipped = matrix.slice();
  realEigenvalues.forEach((value, k) => {
    if (value >= 0) return;
    const v = Float64Array.from(eigenvectorMatrix.getColumn(k), (x) => x * Math.sqrt(-value));
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) clipped[i * size + j] += v[i] * v[j];
    }
  });
  return clipped;
}
