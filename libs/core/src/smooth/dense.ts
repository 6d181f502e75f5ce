/**
 * Factors a small symmetric matrix in place as L D Lᵀ, from its lower triangle, row by row.
 * A pivot that cancels to nothing marks a dependent row, whose unknown is then left at 0.
 */
export function factorDense(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 1; j < i; j++) {
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[j * size + k];
      matrix[row + j] = sum;
    }
    let pivot = matrix[row + i];
    for (let j = 0; j < i; j++) {
      const multiplier = matrix[row + j] / matrix[j * size + j];
      pivot -= multiplier * matrix[row + j];
      matrix[row + j] = multiplier;
    }
    matrix[row + i] = Math.abs(pivot) > 1e-15 * Math.abs(matrix[row + i]) ? pivot : Infinity;
  }
}

/** Overwrites the right-hand side with the solution. */
export function solveDense(factor: Float64Array, size: number, vector: Float64Array): void {
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) vector[i] -= factor[i * size + k] * vector[k];
  }
  for (let i = 0; i < size; i++) vector[i] /= factor[i * size + i];
  for (let i = size - 1; i > 0; i--) {
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * vector[i];
  }
}
