/** Workers that are just starting are no news. */
const PATIENCE_MILLISECONDS = 3000;

/** Says once why a batch or a plan cannot go on, and once that it does again. */
export class Waits {
  private since?: number;
  private told?: string;

  constructor(
    private readonly kind: 'batch' | 'plan',
    private readonly tell: (line: string) => void,
  ) {}

  see({ waitingFor }: { waitingFor?: string }): void {
    const now = performance.now();
    this.since = waitingFor === undefined ? undefined : (this.since ?? now);
    if (waitingFor === this.told || now - (this.since ?? -Infinity) < PATIENCE_MILLISECONDS) return;
    this.told = waitingFor;
    const hint = waitingFor === 'a worker' ? '; start one with `genlp worker`' : '';
    const news = waitingFor === undefined ? 'goes on' : `is waiting for ${waitingFor}${hint}`;
    this.tell(`The ${this.kind} ${news}.`);
  }
}
