import type { Cone } from './cone.js';
import type { Form } from './form.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);
const MOST_REFINEMENTS = E('REF', 6);

/**
 * H dx − Aᵀdπ = h and A dx = r, where H⁻¹ is a diagonal plus γ p pᵀ for each cone. That makes
 * A H⁻¹ Aᵀ the usual sparse product with one more column a cone, A p.
 */
export class StepEquations {
  /** The diagonal of H⁻¹, then each cone's γ. */
  readonly weights: Float64Array;
  private readonly wide: Float64Array;
  private readonly miss: Float64Array;
  private readonly search: Float64Array;
  private readonly solved: Float64Array;
  private readonly image: Float64Array;
  private readonly keptX: Float64Array;
  private readonly keptPrices: Float64Array;

  constructor(
    private readonly form: Form,
    private readonly cones: readonly Cone[],
    private readonly rankOne: Float64Array,
  ) {
    const { arena, columns, rows } = form;
    this.weights = arena.reals(columns + cones.length);
    [this.wide, this.keptX] = [arena.reals(columns), arena.reals(columns)];
    [this.miss, this.search, this.solved, this.image, this.keptPrices] = Array.from(
      { length: 5 },
      () => arena.reals(rows),
    );
  }

  factor(damping: number): void {
    const { form, image, weights } = this;
    form.arena.clear(image);
    this.cones.forEach(({ block, gamma }, k) => {
      weights[form.columns + k] = gamma;
      if (gamma === 0) return;
      form.system.addProduct(this.rankOne, image, block.first, block.last);
      form.system.moveIntoColumn(form.columns + k, image);
    });
    form.system.factor(weights, damping);
  }

  /** `dx` holds h on entry. With `accuracy`, refines until A dx misses r by no more than that. */
  solve(dx: Float64Array, prices: Float64Array, r: Float64Array, accuracy = Infinity): number {
    const { arena, system } = this.form;
    this.applyInverse(dx);
    this.findMiss(dx, r, prices);
    system.cholesky.solve(prices);
    system.transposedProduct(prices, this.wide);
    this.applyInverse(this.wide);
    arena.addScaled(dx, this.wide, 1);
    return accuracy < Infinity ? this.refine(dx, prices, r, accuracy) : 0;
  }

  /** Conjugate gradients with the factor as preconditioner. Leaves the best that it saw. */
  private refine(
    dx: Float64Array,
    prices: Float64Array,
    r: Float64Array,
    accuracy: number,
  ): number {
    const { arena, system } = this.form;
    const { miss, search, solved, image, wide } = this;
    this.findMiss(dx, r, miss);
    let best = Math.sqrt(arena.dot(miss, miss));
    let latest = best;
    for (let round = 0, before = Infinity; round < MOST_REFINEMENTS && best > accuracy; round++) {
      if (latest === best) {
        arena.copy(this.keptX, dx);
        arena.copy(this.keptPrices, prices);
      }
      arena.copy(solved, miss);
      system.cholesky.solve(solved);
      const energy = arena.dot(solved, miss);
      if (round > 0) arena.addScaled(solved, search, energy / before);
      arena.copy(search, solved);
      before = energy;
      system.transposedProduct(search, wide);
      this.applyInverse(wide);
      arena.clear(image);
      system.addProduct(wide, image);
      const step = energy / arena.dot(search, image);
      if (!(step > 0 && step < Infinity)) break;
      arena.addScaled(prices, search, step);
      arena.addScaled(dx, wide, step);
      arena.addScaled(miss, image, -step);
      latest = Math.sqrt(arena.dot(miss, miss));
      if (latest < best) best = latest;
    }
    if (latest !== best && !Number.isNaN(best)) {
      arena.copy(dx, this.keptX);
      arena.copy(prices, this.keptPrices);
    }
    return best;
  }

  /** into = r − A dx */
  findMiss(dx: Float64Array, r: Float64Array, into: Float64Array): void {
    this.form.arena.clear(into);
    this.form.system.addProduct(dx, into);
    for (let i = 0; i < into.length; i++) into[i] = r[i] - into[i];
  }

  private applyInverse(v: Float64Array): void {
    const { weights, rankOne } = this;
    const { arena, blocks, columns } = this.form;
    const plain = blocks.length > 0 ? blocks[0].first : columns;
    for (let c = 0; c < plain; c++) v[c] *= weights[c];
    for (let k = 0; k < blocks.length; k++) {
      const { first, last } = blocks[k];
      const along =
        weights[columns + k] *
        arena.kernels.dot(rankOne.byteOffset + 8 * first, v.byteOffset + 8 * first, last - first);
      for (let c = first; c < last; c++) v[c] = weights[c] * v[c] + along * rankOne[c];
    }
  }
}
