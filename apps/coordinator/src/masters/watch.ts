import type { Redis } from 'ioredis';
import { repeat } from '#cluster/service/repeat.js';
import { ClaimLost } from '#cluster/store/errors.js';
import { readMembers } from '#cluster/store/members.js';
import { forgiveLosses, lookAtPlan, type PlanClaim } from '#cluster/store/plans/mastery.js';
import { NoAnswer } from '#core/plan/evaluator.js';

const LOOK_MILLISECONDS = 200;
/** A cancelled plan has so long for its last passes over the scenarios. */
const LAST_PASS_MILLISECONDS = 3000;
/** A master that has lived so long shows that it is not the plan that kills coordinators. */
const INNOCENT_MILLISECONDS = 5000;

/** Keeps a master abreast of the cluster while it works. */
export class Watch {
  /** The workers' threads, or 1 while there are none. */
  threads = 1;
  private readonly cancelling = new AbortController();
  private readonly ending = new AbortController();
  private readonly stops: (() => void)[];
  private readonly forgiving: NodeJS.Timeout;
  private lastPass?: NodeJS.Timeout;

  /** `leaving` is set where the coordinator shuts down, or the claim is lost. */
  constructor(
    private readonly redis: Redis,
    private readonly claim: PlanClaim,
    leaving: { readonly aborted: boolean },
  ) {
    // Apart from the looks, as they wait while Redis is away.
    const timer = setInterval(() => leaving.aborted && this.ending.abort(new ClaimLost()), 50);
    this.stops = [repeat(LOOK_MILLISECONDS, () => this.look()), () => clearInterval(timer)];
    const forgive = (): void => void forgiveLosses(redis, claim).catch(() => undefined);
    this.forgiving = setTimeout(forgive, INNOCENT_MILLISECONDS);
  }

  /** The plan is to end with its best decision so far. */
  get cancelled(): AbortSignal {
    return this.cancelling.signal;
  }

  /** No more answers are to be waited for. */
  get ended(): AbortSignal {
    return this.ending.signal;
  }

  async look(): Promise<void> {
    const [{ stopping }, { worker }] = await Promise.all([
      lookAtPlan(this.redis, this.claim),
      readMembers(this.redis),
    ]);
    this.threads = worker.reduce((sum, { threads }) => sum + threads, 0) || 1;
    if (!stopping) return;
    this.cancelling.abort();
    const giveUp = (): void => this.ending.abort(new NoAnswer('stopped on request'));
    this.lastPass ??= setTimeout(giveUp, LAST_PASS_MILLISECONDS);
  }

  close(): void {
    for (const stop of this.stops) stop();
    clearTimeout(this.forgiving);
    clearTimeout(this.lastPass);
  }
}
