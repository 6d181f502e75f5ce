import { Desk } from '#cluster/queues/desk.js';
import { Turns } from '#cluster/queues/turns.js';
import { connectPatiently } from '#cluster/store/connection.js';
import { blocksOf, serve } from '#cluster/threads.js';
import { taskRunner } from '#cluster/work/task-runner.js';
import type { PricingDesk } from './pricer.js';
import { takeRun } from './turn.js';

await serve(async (context) => {
  const blocks = blocksOf(context.settings);
  const listener = connectPatiently(context.settings.redis);
  const desk: PricingDesk = await Desk.open('pricing', blocks.redis, listener);
  const turns = new Turns('runs', blocks.redis);
  return taskRunner(blocks, context, (turn) => takeRun(turn, desk, turns));
});
