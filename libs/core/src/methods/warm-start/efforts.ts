/** In interior steps: what semismooth steps take where they do well. */
const HOPED_FOR = 2;
/** The share of a new effort in the running mean. */
const RECENT = 0.25;
/** The loser's mean shrinks by this much a scenario, so that it is tried again in the end. */
const FADING = 0.995;

/** What a warm start has lately cost, by pivots and by Newton's steps. It counts work, and never time. */
export class Efforts {
  private pivots?: number;
  private steps?: number;

  get hasPivoted(): boolean {
    return this.pivots !== undefined;
  }

  /** A dense matrix has a costly LU, so there the steps must first have done badly. */
  favourPivots(isDense: boolean): boolean {
    const steps = this.steps ?? HOPED_FOR;
    if (this.pivots === undefined) return !isDense || steps > 1.5 * HOPED_FOR;
    const favoured = this.pivots <= steps;
    if (!favoured) this.pivots *= FADING;
    else if (this.steps) this.steps *= FADING;
    return favoured;
  }

  pivoted(effort: number): void {
    this.pivots = blend(this.pivots ?? 0, effort);
  }

  stepped(effort: number): void {
    this.steps = blend(this.steps ?? effort, effort);
  }
}

function blend(mean: number, effort: number): number {
  return mean + RECENT * (effort - mean);
}
