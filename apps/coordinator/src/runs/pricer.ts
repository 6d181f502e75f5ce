import { decodeStored, encodeStored } from '#checkpoints/codec.js';
import type { Desk } from '#cluster/queues/desk.js';
import type { PricingAnswer, PricingJob } from '#cluster/queues/jobs.js';
import type { WorkClock } from '#cluster/work/work-clock.js';
import type { Pricer, PricingRequest, Stored } from '#core/model/context.js';
import type { Model } from '#core/model/model.js';
import { answerPricing } from '#core/solve/solver.js';

export type PricingDesk = Desk<PricingJob, PricingAnswer>;

/** A job is worth its round trip when it holds this much work. */
const JOB_SECONDS = 0.002;
const MOST_JOBS = 64;

/** Prices one run's terms: here where they are cheap, and else side by side on the workers. */
export class RunPricer implements Pricer {
  /** What each term took when it was last priced. A new one is tried here. */
  private readonly seconds = new Map<number, number>();
  private readonly before = new Map<number, number>();

  constructor(
    private readonly model: Model,
    private readonly run: Omit<PricingJob, 'requests'>,
    private readonly desk: PricingDesk,
    private readonly clock: WorkClock,
  ) {}

  async price(requests: readonly PricingRequest[]): Promise<Stored[]> {
    const costOf = ({ term }: PricingRequest): number => this.seconds.get(term) ?? 0;
    if (requests.reduce((sum, request) => sum + costOf(request), 0) < JOB_SECONDS) {
      return requests.map((request) => this.priceHere(request));
    }
    return (
      await Promise.all(groupByCost(requests, costOf).map((group) => this.ask(group)))
    ).flat();
  }

  private priceHere(request: PricingRequest): Stored {
    const started = performance.now();
    const answer = answerPricing(this.model, request);
    const seconds = (performance.now() - started) / 1000;
    // One slow call may be the collector's pause, so it takes two to send a term away.
    this.seconds.set(request.term, Math.min(seconds, this.before.get(request.term) ?? 0));
    this.before.set(request.term, seconds);
    return answer;
  }

  private async ask(group: PricingRequest[]): Promise<Stored[]> {
    const plain = group.map(({ term, question }) => ({ term, question }));
    const requests = encodeStored(plain).toString('base64');
    const answer = await this.clock.waitFor(this.desk.ask({ ...this.run, requests }), (reply) =>
      'error' in reply ? 0 : reply.seconds.reduce((sum, seconds) => sum + seconds, 0),
    );
    if ('error' in answer) throw new Error(answer.error);
    group.forEach(({ term }, place) => this.seconds.set(term, answer.seconds[place]));
    return decodeStored(Buffer.from(answer.answers, 'base64')) as Stored[];
  }
}

/** Cuts the items, in their order, into groups that are each worth a job. */
export function groupByCost<Item>(
  items: readonly Item[],
  costOf: (item: Item) => number,
): Item[][] {
  const total = items.reduce((sum, item) => sum + costOf(item), 0);
  const worth = Math.max(JOB_SECONDS, total / MOST_JOBS);
  const groups: Item[][] = [];
  let cost = Infinity;
  for (const item of items) {
    if (cost >= worth) {
      groups.push([]);
      cost = 0;
    }
    groups[groups.length - 1].push(item);
    cost += costOf(item);
  }
  return groups;
}
