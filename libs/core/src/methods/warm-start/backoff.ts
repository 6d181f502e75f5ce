const LONGEST_REST = 32;

/** Rests a shortcut for longer each time that it fails again, so its failures stay a small cost. */
export class Backoff {
  private failures = 0;
  private rest = 0;

  /** A model that has no point is no failure of the shortcut's. */
  async attempt<T>(
    shortcut: () => Promise<T | undefined>,
    outlook?: { readonly isRefuted: boolean },
  ): Promise<T | undefined> {
    if (outlook?.isRefuted) return undefined;
    if (this.rest > 0) {
      this.rest--;
      return undefined;
    }
    const found = await shortcut();
    if (outlook?.isRefuted) return found;
    this.failures = found ? Math.max(0, this.failures - 1) : this.failures + 1;
    if (!found) this.rest = Math.min(LONGEST_REST, 2 ** (this.failures - 1) - 1);
    return found;
  }
}
