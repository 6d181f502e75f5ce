import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { FastifyAdapter } from '@bull-board/fastify';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Queues } from '#cluster/queues/queues.js';

const PREFIX = '/queues';

/** Read-only, since batches are changed through the API, which keeps the store in step. */
export async function serveBoard(app: NestFastifyApplication): Promise<void> {
  const serverAdapter = new FastifyAdapter().setBasePath(PREFIX);
  const queues = app
    .get(Queues)
    .all.map((queue) => new BullMQAdapter(queue, { readOnlyMode: true }));
  const uiConfig = { boardTitle: 'genlp', miscLinks: [{ text: 'Dashboard', url: '/' }] };
  createBullBoard({ queues, serverAdapter, options: { uiConfig } });
  await app.register(serverAdapter.registerPlugin(), { prefix: PREFIX });
}
