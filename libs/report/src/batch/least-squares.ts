import { dot } from '#core/numeric/vector.js';

export interface Fit {
  /** By column. That of a column which earlier ones account for is 0. */
  readonly slopes: readonly number[];
  /** Sets of columns that account for each other, wholly or nearly. Only their sum in the fit means anything. */
  readonly tied: readonly (readonly number[])[];
  /** R², where the columns leave a degree of freedom. */
  readonly explained?: number;
}

/** A unit vector, and how much of each given column it is made of. */
interface Direction {
  readonly vector: Float64Array;
  readonly recipe: Float64Array;
}

/** A column with less than this share of its length left is a sum of the earlier ones. */
const DEPENDENT = 1e-6;
/** The customary variance inflation factor past which a column's own slope is not to be trusted. */
const MOST_INFLATION = 10;

/** Fits y to a constant and the columns, none of them constant, by modified Gram–Schmidt. */
export function leastSquares(columns: readonly Float64Array[], y: Float64Array): Fit {
  const basis: Direction[] = [];
  const lengths: number[] = [];
  const tied: number[][] = [];
  /** Leaves in the vector what the basis cannot account for, and keeps its recipe in step. */
  const reduce = ({ vector, recipe }: Direction): void => {
    for (const unit of basis) {
      const along = dot(unit.vector, vector);
      subtract(vector, along, unit.vector);
      subtract(recipe, along, unit.recipe);
    }
  };
  columns.forEach((column, k) => {
    const [vector, recipe] = [centred(column), new Float64Array(columns.length)];
    recipe[k] = 1;
    lengths[k] = Math.sqrt(dot(vector, vector));
    reduce({ vector, recipe });
    const left = Math.sqrt(dot(vector, vector));
    const counts = (length: number): boolean => length > DEPENDENT * lengths[k];
    if (counts(left)) {
      basis.push({ vector: vector.map((x) => x / left), recipe: recipe.map((x) => x / left) });
    } else {
      tied.push([...lengths.keys()].filter((j) => counts(Math.abs(recipe[j]) * lengths[j])));
    }
  });
  const residual = { vector: centred(y), recipe: new Float64Array(columns.length) };
  const total = dot(residual.vector, residual.vector);
  reduce(residual);
  const isFree = y.length > basis.length + 1 && total > 0;
  return {
    slopes: Array.from(residual.recipe, (amount) => -amount),
    tied: [...tied, ...collinear(basis, lengths)],
    explained: isFree ? 1 - dot(residual.vector, residual.vector) / total : undefined,
  };
}

/** Each column that the others nearly account for, with the one of most partial correlation. */
function collinear(basis: readonly Direction[], lengths: readonly number[]): number[][] {
  // (XᵀX)⁻¹ is Σ recipe · recipeᵀ.
  const inverse = (j: number, k: number): number =>
    basis.reduce((sum, { recipe }) => sum + recipe[j] * recipe[k], 0);
  const diagonal = lengths.map((_, k) => inverse(k, k));
  return lengths.flatMap((length, k) => {
    if (diagonal[k] * length ** 2 <= MOST_INFLATION) return [];
    const ties = diagonal.map((own, j) => (j === k || own === 0 ? 0 : inverse(j, k) ** 2 / own));
    return [[k, ties.indexOf(Math.max(...ties))]];
  });
}

function centred(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}

function subtract(from: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < from.length; i++) from[i] -= factor * vector[i];
}
