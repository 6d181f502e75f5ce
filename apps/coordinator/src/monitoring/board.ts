import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { FastifyAdapter } from '@bull-board/fastify';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Queues } from '#cluster/queues/queues.js';

const PREFIX = '/queues';
/** Its page names fonts on another host, and has no setting for that. The system's own will do. */
const FOREIGN_LINK = /<link\b[^>]*\bhref="(https?:)?\/\/[^>]*>/g;

/** Read-only, since batches are changed through the API, which keeps the store in step. */
export async function serveBoard(app: NestFastifyApplication): Promise<void> {
  const serverAdapter = new FastifyAdapter().setBasePath(PREFIX);
  const queues = app
    .get(Queues)
    .all.map((queue) => new BullMQAdapter(queue, { readOnlyMode: true }));
  const uiConfig = { boardTitle: 'genlp', miscLinks: [{ text: 'Dashboard', url: '/' }] };
  createBullBoard({ queues, serverAdapter, options: { uiConfig } });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onSend', (request, reply, body, done) => {
    const isPage =
      request.url.startsWith(PREFIX) &&
      String(reply.getHeader('content-type')).startsWith('text/html');
    done(null, isPage && typeof body === 'string' ? body.replace(FOREIGN_LINK, '') : body);
  });
  await app.register(serverAdapter.registerPlugin(), { prefix: PREFIX });
}
