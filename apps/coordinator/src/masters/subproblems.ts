import { setMaxListeners } from 'node:events';
import { OVERRUN } from '#batch/threads/thread.js';
import { decodeStored, encodeStored } from '#checkpoints/codec.js';
import type { Desk } from '#cluster/queues/desk.js';
import type { GroupsAnswer, GroupsJob } from '#cluster/queues/jobs.js';
import type { WorkClock } from '#cluster/work/work-clock.js';
import { NoAnswer } from '#core/plan/evaluator.js';
import {
  type Answer,
  type Group,
  groupsOf,
  joinAnswers,
  type Subproblems,
  type Trial,
} from '#core/plan/subproblems.js';
import { cutWave, scenariosIn } from './jobs.js';
import type { Watch } from './watch.js';

export type GroupsDesk = Desk<GroupsJob, GroupsAnswer>;

/** What a scenario is taken to cost until one has been solved. */
const UNKNOWN_SECONDS = 0.001;
/** A job is copied to another worker after so many times what it should take. */
const PATIENCE = 4;
const LEAST_PATIENCE_SECONDS = 0.3;
/** A plan has so many jobs a thread under way: no worker idles, and other plans hardly wait. */
const JOBS_A_THREAD = 1.25;
/** A costly group is worth splitting into parts of this length. */
const PART_SECONDS = 0.02;

/** Solves a plan's groups on the workers, in jobs that are cut to their measured pace. */
export class QueuedSubproblems implements Subproblems {
  /** Seconds a scenario, by the kind of trial. */
  private readonly paces = new Map<Trial['mode'], number>();
  /** The search would try other decisions, and crash as many threads with each. */
  private failure?: NoAnswer;

  constructor(
    private readonly desk: GroupsDesk,
    private readonly plan: Pick<GroupsJob, 'plan' | 'timeLimit'>,
    private readonly count: number,
    private readonly watch: Watch,
    private readonly clock: WorkClock,
  ) {}

  /** Small waves leave a poor trial sooner, so this is only as many groups as keep all threads busy. */
  get width(): number {
    const size = this.count / groupsOf(this.count).length;
    const parts = Math.min(size, (size * (this.paces.get('plan') ?? 0)) / PART_SECONDS);
    return Math.ceil(this.watch.threads / Math.max(1, parts));
  }

  async evaluate(trial: Trial, groups: readonly Group[], signal?: AbortSignal): Promise<Answer[]> {
    if (this.failure) throw this.failure;
    const count = trial.fresh ?? this.count;
    const seconds = this.paceOf(trial) * scenariosIn(groups, count);
    const { parts, jobs } = cutWave(groups, count, seconds, this.watch.threads);
    const answers = await this.solveAll(trial, jobs, signal);
    if (parts === 1) return answers;
    return groups.map((_, g) => joinAnswers(answers.slice(g * parts, (g + 1) * parts)));
  }

  private async solveAll(trial: Trial, jobs: Group[][], signal?: AbortSignal): Promise<Answer[]> {
    const encoded = encodeStored(trial).toString('base64');
    const answers: Answer[][] = [];
    let next = 0;
    const over = new AbortController();
    const stops = signal ? [this.watch.ended, signal] : [this.watch.ended];
    const stop = (): void => over.abort(stops.find(({ aborted }) => aborted)?.reason);
    setMaxListeners(Infinity, over.signal);
    for (const each of stops) each.addEventListener('abort', stop);
    const lane = async (): Promise<void> => {
      while (next < jobs.length) {
        const place = next++;
        answers[place] = await this.solve(trial, encoded, jobs[place], over.signal);
      }
    };
    try {
      for (const each of stops) each.throwIfAborted();
      const lanes = Math.min(jobs.length, Math.ceil(JOBS_A_THREAD * this.watch.threads));
      await Promise.all(Array.from({ length: lanes }, lane));
      return answers.flat();
    } finally {
      for (const each of stops) each.removeEventListener('abort', stop);
      over.abort();
    }
  }

  private async solve(
    trial: Trial,
    encoded: string,
    groups: Group[],
    signal: AbortSignal,
  ): Promise<Answer[]> {
    const scenarios = scenariosIn(groups, trial.fresh ?? this.count);
    const patience = Math.max(LEAST_PATIENCE_SECONDS, PATIENCE * this.paceOf(trial) * scenarios);
    const job = { ...this.plan, trial: encoded, groups };
    const reply = await this.clock.waitFor(this.desk.race(job, 1000 * patience, signal), (one) => {
      if ('error' in one) return one.error === OVERRUN ? Infinity : 0;
      return one.seconds;
    });
    if ('error' in reply) throw (this.failure = new NoAnswer(reply.error));
    const pace = reply.seconds / scenarios;
    this.paces.set(trial.mode, (pace + (this.paces.get(trial.mode) ?? pace)) / 2);
    return decodeStored(Buffer.from(reply.answers, 'base64')) as unknown as Answer[];
  }

  private paceOf({ mode }: Trial): number {
    return this.paces.get(mode) ?? this.paces.get('plan') ?? UNKNOWN_SECONDS;
  }
}
