import { decodeStored, encodeStored } from '#checkpoints/codec.js';
import type { AnswerCalls } from '#cluster/queues/answer-consumer.js';
import type { GroupsAnswer, GroupsJob } from '#cluster/queues/jobs.js';
import { openPlans } from '#cluster/store/plans/plans.js';
import { blocksOf, serve } from '#cluster/threads.js';
import { Cache } from '#cluster/work/cache.js';
import { loadProblem } from '#cluster/work/plan-problem.js';
import { inProcess, type LocalSubproblems } from '#core/plan/in-process.js';
import type { Trial } from '#core/plan/subproblems.js';
import { loadPlugins } from '#formats/plugins.js';

/** Running plans take turns, so a thread that kept fewer than there are would load one each job. */
const PLANS_KEPT = 16;

await serve<AnswerCalls<GroupsJob, GroupsAnswer>>(async ({ settings, signal, limitTo }) => {
  const blocks = blocksOf(settings);
  const plugins = await loadPlugins(settings.plugin);
  const plans = new Cache<LocalSubproblems>(PLANS_KEPT);

  async function load(plan: string): Promise<LocalSubproblems> {
    plans.keepOnly(await openPlans(blocks.redis));
    return inProcess(await loadProblem(blocks, plan, plugins));
  }

  return {
    async answer({ plan, trial, groups, timeLimit }) {
      const subproblems = await plans.get(plan, () => load(plan));
      limitTo(timeLimit);
      const started = performance.now();
      const decoded = decodeStored(Buffer.from(trial, 'base64')) as Trial;
      const answers = await subproblems.evaluate(decoded, groups, signal);
      // What a worker that is leaving has cut short must not pass for a scenario's failure.
      if (signal.aborted) throw new Error('the job was stopped');
      const seconds = (performance.now() - started) / 1000;
      return { answers: encodeStored(answers).toString('base64'), seconds };
    },
  };
});
