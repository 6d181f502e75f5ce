import { decodeStored, encodeStored } from '#checkpoints/codec.js';
import type { AnswerCalls } from '#cluster/queues/answer-consumer.js';
import type { PricingAnswer, PricingJob } from '#cluster/queues/jobs.js';
import { readBatch } from '#cluster/store/batches.js';
import { ClaimLost } from '#cluster/store/errors.js';
import { ScenarioReader } from '#cluster/store/input.js';
import { blocksOf, serve } from '#cluster/threads.js';
import { Cache } from '#cluster/work/cache.js';
import { Models } from '#cluster/work/models.js';
import type { Model } from '#core/model/model.js';
import type { PricingRequest } from '#core/model/context.js';
import { answerPricing } from '#core/solve/solver.js';
import { loadPlugins } from '#formats/plugins.js';
import { applyScenario } from '#formats/scenarios/apply.js';

/** A scenario's model shares most of its arrays, so many runs' can be kept. */
const RUNS_KEPT = 32;

interface Run {
  readonly model: Model;
  readonly timeLimit?: number;
}

await serve<AnswerCalls<PricingJob, PricingAnswer>>(async ({ settings, limitTo }) => {
  const blocks = blocksOf(settings);
  const models = new Models(blocks.redis, await loadPlugins(settings.plugin));
  const reader = new ScenarioReader(blocks, models);
  const runs = new Cache<Run>(RUNS_KEPT);

  async function runOf(job: PricingJob): Promise<Run> {
    const batch = await readBatch(blocks.redis, job.batch);
    if (!batch) throw new ClaimLost('the batch has been removed');
    const [scenario] = await reader.read(batch, [job.index]);
    const applied = applyScenario(await models.get(batch.model), scenario);
    if ('error' in applied) throw new Error(applied.error);
    return { model: applied.model, timeLimit: batch.options.timeLimit };
  }

  return {
    async answer(job) {
      const { model, timeLimit } = await runs.get(`${job.batch} ${job.index}`, () => runOf(job));
      limitTo(timeLimit);
      const requests = decodeStored(Buffer.from(job.requests, 'base64'));
      const seconds: number[] = [];
      const answers = (requests as unknown as PricingRequest[]).map((request) => {
        const started = performance.now();
        const answer = answerPricing(model, request);
        seconds.push((performance.now() - started) / 1000);
        return answer;
      });
      return { answers: encodeStored(answers).toString('base64'), seconds };
    },
  };
});
