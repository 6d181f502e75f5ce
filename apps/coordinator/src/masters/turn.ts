import { OVERRUN } from '#batch/threads/thread.js';
import type { Turns } from '#cluster/queues/turns.js';
import type { Blocks } from '#cluster/store/blocks.js';
import {
  type PlanAssignment,
  PlanCheckpoints,
  type PlanClaim,
  takePlan,
} from '#cluster/store/plans/mastery.js';
import { withoutDecision } from '#cluster/store/plans/plans.js';
import type { ServiceContext } from '#cluster/threads.js';
import { MOST_CRASHES, MOST_LOSSES } from '#cluster/work/patience.js';
import { loadProblem } from '#cluster/work/plan-problem.js';
import { causeOfFailure } from '#cluster/work/task-runner.js';
import { WorkClock } from '#cluster/work/work-clock.js';
import type { PlanResult } from '#core/model/plan.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import { solvePlan } from '#core/plan/index.js';
import { type GroupsDesk, QueuedSubproblems } from './subproblems.js';
import { Watch } from './watch.js';

interface MasterThread extends Omit<ServiceContext, 'settings'> {
  readonly blocks: Blocks;
  readonly turns: Turns;
  readonly desk: GroupsDesk;
  readonly plugins: TermPlugin[];
}

/** Takes a plan from its last checkpoint to its end, or until its turn is over. Gives whether it has ended. */
export async function takeMaster(claim: PlanClaim, thread: MasterThread): Promise<boolean> {
  const { blocks, desk, turns, plugins, signal } = thread;
  const { redis } = blocks;
  const assignment = await takePlan(redis, claim);
  // From here on the claim is watched, and a crash is laid to the plan.
  thread.workOn(0);
  const { plan } = claim.task;
  const { scenarios, options } = assignment.facts;
  const checkpoints = new PlanCheckpoints(redis, claim, assignment.history);
  const watch = new Watch(redis, claim, signal);

  async function solve(): Promise<PlanResult> {
    refuseHopeless(assignment);
    const clock = new WorkClock();
    const store = clock.around(turns.during(checkpoints));
    const [problem] = await Promise.all([loadProblem(blocks, plan, plugins), watch.look()]);
    const { timeLimit } = options;
    thread.limitTo(timeLimit);
    const subproblems = new QueuedSubproblems(desk, { plan, timeLimit }, scenarios, watch, clock);
    const { onProgress } = checkpoints;
    const context = { subproblems, checkpoints: store, onProgress, clock, signal: watch.cancelled };
    return solvePlan(problem, options, context);
  }

  const result = await solve()
    .catch((error: unknown) => {
      const cause = causeOfFailure(error);
      const known = { ...checkpoints.latest, scenarios };
      return withoutDecision(cause === OVERRUN ? 'limit' : 'failed', cause, known);
    })
    .finally(() => watch.close());
  if (signal.aborted) return false;
  const isCancelled = watch.cancelled.aborted && result.status === 'limit';
  await checkpoints.finish(isCancelled ? 'cancelled' : 'finished', result);
  return true;
}

function refuseHopeless({ crashes, cause, losses }: PlanAssignment): void {
  if (cause === OVERRUN) throw new Error(cause);
  if (crashes >= MOST_CRASHES) {
    throw new Error(`its master crashed a thread ${crashes} times: ${cause}`);
  }
  if (losses >= MOST_LOSSES) {
    throw new Error(`the coordinator that held its master died or fell silent ${losses} times`);
  }
}
