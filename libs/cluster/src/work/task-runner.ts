import { OVERRUN } from '#batch/threads/thread.js';
import { InputError, messageOf } from '#core/model/errors.js';
import { type Result, unsolved } from '#core/model/result.js';
import { Solver } from '#core/solve/solver.js';
import { loadPlugins } from '#formats/plugins.js';
import { headOfScenario } from '#formats/scenarios/labels.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import type { TaskCalls } from '../queues/task-consumer.js';
import type { TurnEnd } from '../queues/turn-consumer.js';
import { TurnOver } from '../queues/turns.js';
import type { Blocks } from '../store/blocks.js';
import { type Assignment, takeClaim } from '../store/claims.js';
import { ClaimLost, StoreError } from '../store/errors.js';
import { Fence } from '../store/fence.js';
import { ScenarioReader } from '../store/input.js';
import type { ServiceContext } from '../threads.js';
import { Cache } from './cache.js';
import { CACHE_SIZE, Models } from './models.js';
import { MOST_CRASHES, MOST_LOSSES } from './patience.js';
import { ResultWriter } from './result-writer.js';

/** One owner's turn at a task, with all that it needs. */
export interface Turn extends Assignment, Pick<ServiceContext, 'signal' | 'workOn'> {
  readonly fence: Fence;
  readonly scenarios: Scenario[];
  readonly compiled: CompiledModel;
  /** This thread's, for the whole batch, so that it stays warm from slice to slice. */
  readonly solver: Solver;
  readonly writer: ResultWriter;
}

/**
 * What slices and runs share: claiming, giving up on hopeless scenarios, and the caches. `work`
 * gives whether it has closed the task.
 */
export async function taskRunner(
  blocks: Blocks,
  { settings, signal, workOn, limitTo }: ServiceContext,
  work: (turn: Turn) => Promise<boolean>,
): Promise<TaskCalls> {
  const { redis } = blocks;
  const models = new Models(redis, await loadPlugins(settings.plugin));
  const reader = new ScenarioReader(blocks, models);
  const solvers = new Cache<Solver>(CACHE_SIZE);

  async function takeTurn(fence: Fence): Promise<boolean> {
    const assignment = await takeClaim(redis, fence.claim);
    const { facts, pending } = assignment;
    const batch = { id: fence.claim.task.batch, ...facts };
    const writer = new ResultWriter(blocks, batch, fence);
    const giveUp = (scenario: Scenario, cause: string): Promise<void> => {
      const result = unsolved(cause === OVERRUN ? 'limit' : 'failed', facts.options.method, cause);
      return writer.add({ ...headOfScenario(scenario), ...result });
    };
    const read = await reader.read(batch, pending).catch(causeOfFailure);
    const scenarios: Scenario[] = [];
    for (const [place, index] of pending.entries()) {
      const scenario = typeof read === 'string' ? { index, text: '{}' } : read[place];
      const cause = typeof read === 'string' ? read : causeOfGivingUp(assignment, index);
      if (cause === undefined) scenarios.push(scenario);
      else await giveUp(scenario, cause);
    }
    if (scenarios.length > 0) {
      await writer.finish();
      workOn(scenarios[0].index);
      const compiled = await models.get(facts.model).catch(causeOfFailure);
      if (typeof compiled !== 'string') {
        const solver = await solvers.get(batch.id, () => new Solver(facts.options));
        limitTo(facts.options.timeLimit);
        return work({ ...assignment, fence, scenarios, compiled, solver, writer, signal, workOn });
      }
      for (const one of scenarios) await giveUp(one, `the model did not load here: ${compiled}`);
    }
    await writer.finish({});
    return true;
  }

  return {
    async take(claim) {
      const fence = new Fence(redis, claim);
      return { ...(await endOf(takeTurn(fence))), posted: fence.posted };
    },
  };
}

/** A turn whose claim is lost, or whose time is over, just ends. */
export async function endOf(closes: Promise<boolean>): Promise<TurnEnd> {
  try {
    return { closed: await closes };
  } catch (error) {
    if (error instanceof ClaimLost) return { closed: false, madeWay: error instanceof TurnOver };
    throw error;
  }
}

function causeOfGivingUp(
  { crashes, losses, pending }: Assignment,
  index: number,
): string | undefined {
  const crash = crashes.get(index);
  if (crash?.cause === OVERRUN) return OVERRUN;
  if (crash && crash.count >= MOST_CRASHES) {
    return `it crashed its thread ${crash.count} times: ${crash.cause}`;
  }
  if (losses < MOST_LOSSES || pending.length > 1) return undefined;
  return `the process that was solving it died or fell silent ${losses} times`;
}

/** The result of a solve that threw. */
export function resultOfError(error: unknown, { options }: Solver): Result {
  const cause = causeOfFailure(error);
  if (cause === OVERRUN) return unsolved('limit', options.method, cause);
  return unsolved(error instanceof InputError ? 'invalid' : 'failed', options.method, cause);
}

/** Trouble with the store is no fault of a scenario, and is thrown on. */
export function causeOfFailure(error: unknown): string {
  if (error instanceof StoreError || error instanceof ClaimLost) throw error;
  return messageOf(error);
}
