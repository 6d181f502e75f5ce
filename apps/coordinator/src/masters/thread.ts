import { Desk } from '#cluster/queues/desk.js';
import type { PlanJob } from '#cluster/queues/jobs.js';
import type { TurnCalls } from '#cluster/queues/turn-consumer.js';
import { Turns } from '#cluster/queues/turns.js';
import { connectPatiently } from '#cluster/store/connection.js';
import { blocksOf, serve } from '#cluster/threads.js';
import { endOf } from '#cluster/work/task-runner.js';
import { loadPlugins } from '#formats/plugins.js';
import type { GroupsDesk } from './subproblems.js';
import { takeMaster } from './turn.js';

await serve<TurnCalls<PlanJob>>(async ({ settings, ...context }) => {
  const blocks = blocksOf(settings);
  const { redis } = blocks;
  const turns = new Turns('plans', redis);
  const desk: GroupsDesk = await Desk.open('groups', redis, connectPatiently(settings.redis));
  const plugins = await loadPlugins(settings.plugin);
  return {
    take: (claim) => endOf(takeMaster(claim, { ...context, blocks, desk, turns, plugins })),
  };
});
