import type { Turns } from '#cluster/queues/turns.js';
import { ScenarioCheckpoints } from '#cluster/store/checkpoints.js';
import { resultOfError, type Turn } from '#cluster/work/task-runner.js';
import { WorkClock } from '#cluster/work/work-clock.js';
import type { Result } from '#core/model/result.js';
import { applyScenario } from '#formats/scenarios/apply.js';
import { headOfScenario } from '#formats/scenarios/labels.js';
import { type PricingDesk, RunPricer } from './pricer.js';

/** Takes a scenario from where its worker, or its last owner, left it. */
export async function takeRun(turn: Turn, desk: PricingDesk, turns: Turns): Promise<boolean> {
  const { fence, compiled, scenarios, solver, signal, writer } = turn;
  const [scenario] = scenarios;
  const saved = new ScenarioCheckpoints(fence, scenario.index);

  async function finish(): Promise<Result> {
    const clock = new WorkClock();
    const checkpoints = clock.around(turns.during(saved));
    const applied = applyScenario(compiled, scenario);
    if ('error' in applied) throw new Error(applied.error);
    const { model } = applied;
    const [handover] = await Promise.all([saved.readHandover(), saved.restore()]);
    const run = { batch: fence.claim.task.batch, index: scenario.index };
    const pricer = new RunPricer(model, run, desk, clock);
    const { onProgress } = saved;
    return solver.finish(model, handover, { signal, pricer, clock, checkpoints, onProgress });
  }

  const result = await finish().catch((error: unknown) => resultOfError(error, solver));
  // A solve that was told to stop has saved its checkpoint, and its result is not final.
  if (signal.aborted) return false;
  await writer.add({ ...headOfScenario(scenario), ...result }, saved.points);
  await writer.finish({});
  return true;
}
