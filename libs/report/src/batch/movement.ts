import type { Result } from '#core/model/result.js';
import type { Digest } from './digest.js';
import { Spreads } from './spreads.js';

/** A price under this share of the result's largest is what an interior method leaves of a zero. */
const DUST = 1e-7;

/** How the variables, and the prices of the constraints that bind, vary over optimal results. */
export class Movement {
  private readonly variables = new Spreads();
  private readonly prices = new Spreads();

  add({ status, variables, prices = {} }: Result): void {
    if (status !== 'optimal' || !variables) return;
    this.variables.add(variables);
    const largest = Object.values(prices).reduce((most, p) => Math.max(most, Math.abs(p)), 0);
    this.prices.add(prices, DUST * largest);
  }

  /** With `most`, only so many of each: such a digest is final. */
  toDigest(most?: number): Pick<Digest, 'spreads' | 'prices'> {
    return { spreads: this.variables.toPart(most), prices: this.prices.toPart(most) };
  }
}
