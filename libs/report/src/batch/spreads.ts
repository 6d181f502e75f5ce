/** How one variable varies, over the scenarios in which it is not zero. */
export interface Spread {
  readonly name: string;
  count: number;
  mean: number;
  /** Σ (value − mean)² */
  squares: number;
  min: number;
  max: number;
}

/** The spreads over some scenarios, as JSON. Parts over different scenarios can be merged. */
export interface SpreadsPart {
  readonly scenarios: number;
  readonly variables: readonly Spread[];
}

export interface Mover {
  readonly name: string;
  readonly mean: number;
  readonly deviation: number;
  readonly min: number;
  readonly max: number;
}

export const MOST_MOVERS = 8;

/** A range below this share of a variable's size is the solver's tolerance, not a move. */
const NOISE = 1e-6;

/** Each variable's mean, deviation and range, in memory that grows with the variables alone. */
export class Spreads {
  private scenarios = 0;
  private readonly byName = new Map<string, Spread>();

  add(variables: Readonly<Record<string, number>>): void {
    this.scenarios++;
    for (const [name, value] of Object.entries(variables)) {
      this.include({ name, count: 1, mean: value, squares: 0, min: value, max: value });
    }
  }

  merge({ scenarios, variables }: SpreadsPart): void {
    this.scenarios += scenarios;
    for (const spread of variables) this.include({ ...spread });
  }

  /** With `most`, only the variables that move most: such a part is final. */
  toPart(most?: number): SpreadsPart {
    const all = [...this.byName.values()];
    const kept = most === undefined ? undefined : new Set(this.movers(most).map((m) => m.name));
    const variables = kept ? all.filter(({ name }) => kept.has(name)) : all;
    return { scenarios: this.scenarios, variables };
  }

  /** By standard deviation, largest first. */
  movers(most: number): Mover[] {
    return [...this.byName.values()]
      .map((spread) => this.overAll(spread))
      .filter(({ min, max }) => max - min > NOISE * Math.max(Math.abs(min), Math.abs(max)))
      .sort((a, b) => b.deviation - a.deviation)
      .slice(0, most);
  }

  get count(): number {
    return this.scenarios;
  }

  private include(spread: Spread): void {
    const known = this.byName.get(spread.name);
    if (known) pool(known, spread);
    else this.byName.set(spread.name, spread);
  }

  /** Results leave zeros out, so they are put back here. */
  private overAll(spread: Spread): Mover {
    const all = { ...spread };
    const zeros = this.scenarios - spread.count;
    if (zeros > 0) pool(all, { ...spread, count: zeros, mean: 0, squares: 0, min: 0, max: 0 });
    const { name, mean, min, max } = all;
    return { name, mean, min, max, deviation: Math.sqrt(all.squares / all.count) };
  }
}

/** Chan's pairwise update, which unlike a sum of squares does not cancel. */
function pool(into: Spread, other: Spread): void {
  const count = into.count + other.count;
  const shift = other.mean - into.mean;
  into.squares += other.squares + (shift * shift * into.count * other.count) / count;
  into.mean += (shift * other.count) / count;
  into.count = count;
  into.min = Math.min(into.min, other.min);
  into.max = Math.max(into.max, other.max);
}
