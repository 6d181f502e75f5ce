import type { Handover } from '#core/methods/common/task.js';
import type { Checkpoint, CheckpointStore, SolveContext } from '#core/model/context.js';
import type { Model } from '#core/model/model.js';
import type { Result } from '#core/model/result.js';
import type { Solver } from '#core/solve/solver.js';

/** Sending a shorter run to a coordinator would cost Redis more than solving it costs a worker. */
const SHORT_MILLISECONDS = 1000;

/** Holds a master LP for a moment, and saves nothing. A longer run goes on from `reached`. */
export async function finishIfShort(
  solver: Solver,
  model: Model,
  handover: Handover,
  { signal: outer, onProgress }: SolveContext,
): Promise<{ result: Result } | { handover: Handover; reached?: Checkpoint }> {
  const deadline = performance.now() + SHORT_MILLISECONDS;
  const seen: { isCut?: boolean; reached?: Checkpoint } = {};
  const signal = {
    get aborted() {
      return (seen.isCut ||= outer?.aborted === true || performance.now() > deadline);
    },
  };
  const checkpoints: CheckpointStore = {
    load: () => Promise.resolve(undefined),
    save(checkpoint) {
      const earlier = checkpoint.fresh ? [] : (seen.reached?.added ?? []);
      seen.reached = { ...checkpoint, added: [...earlier, ...checkpoint.added] };
      return Promise.resolve();
    },
  };
  const result = await solver.finish(model, handover, { signal, checkpoints, onProgress });
  return seen.isCut ? { handover, reached: seen.reached } : { result };
}
