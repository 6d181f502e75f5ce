/** How one variable or price varies, over the scenarios in which it is not zero. */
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
  /** How many were left out, for lack of room. */
  readonly omitted: number;
}

export interface Mover {
  readonly name: string;
  readonly mean: number;
  readonly deviation: number;
  readonly min: number;
  readonly max: number;
}

/** A range below this share of a variable's size is the solver's tolerance, not a move. */
const NOISE = 1e-6;

/** Each variable's mean, deviation and range, in memory that grows with the variables alone. */
export class Spreads {
  omitted = 0;
  private scenarios = 0;
  private readonly byName = new Map<string, Spread>();

  /** A value counts as zero unless it is larger than `dust`. */
  add(variables: Readonly<Record<string, number>>, dust = 0): void {
    this.scenarios++;
    for (const [name, value] of Object.entries(variables)) {
      if (Math.abs(value) <= dust) continue;
      this.include({ name, count: 1, mean: value, squares: 0, min: value, max: value });
    }
  }

  merge({ scenarios, variables, omitted }: SpreadsPart): void {
    this.omitted += omitted;
    this.scenarios += scenarios;
    for (const spread of variables) this.include({ ...spread });
  }

  /** With `most`, only the variables that move most: such a part is final. */
  toPart(most?: number): SpreadsPart {
    const isCut = most !== undefined && this.byName.size > most;
    const kept = isCut
      ? new Set(
          this.ranked()
            .slice(0, most)
            .map(({ name }) => name),
        )
      : undefined;
    const variables = this.nonZero().filter(({ name }) => kept?.has(name) ?? true);
    return { scenarios: this.scenarios, variables, omitted: this.byName.size - variables.length };
  }

  /** By standard deviation, largest first. That of a variable which stands still is 0. */
  ranked(): Mover[] {
    return this.nonZero()
      .map((spread) => this.overAll(spread))
      .sort((a, b) => b.deviation - a.deviation);
  }

  /** The first of those that move at all. */
  movers(most: number): Mover[] {
    return this.ranked()
      .filter(({ deviation }) => deviation > 0)
      .slice(0, most);
  }

  nonZero(): Readonly<Spread>[] {
    return [...this.byName.values()];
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
    const moves = max - min > NOISE * Math.max(Math.abs(min), Math.abs(max));
    return { name, mean, min, max, deviation: moves ? Math.sqrt(all.squares / all.count) : 0 };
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
