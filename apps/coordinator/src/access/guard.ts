import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RedisLink } from '#cluster/service/redis-link.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import type { Problem } from '#cluster/wire/submission.js';
import { sendProblem } from '../http/problems.js';
import { SIGN_IN_PAGE, SIGN_IN_POLICY } from './sign-in-page.js';
import { foreignness } from './sites.js';
import { carriesToken } from './token.js';

const NEEDS_REDIS =
  /^\/(v1\/(batches|plans|overview)|dashboard\/(batches|plans)|metrics|queues\/api)/;

/** A hook on the server itself, so that it also covers what Nest does not route, such as Bull Board. */
export function guardRequests(
  fastify: FastifyInstance,
  settings: CoordinatorSettings,
  link: RedisLink,
): void {
  function refusal({ headers, routeOptions: { url = '' } }: FastifyRequest): Problem | undefined {
    if (url === '/health') return undefined;
    const message = foreignness(headers, settings);
    if (message) return { statusCode: 403, message };
    if (settings.token !== undefined && !carriesToken(headers, settings.token)) {
      return { statusCode: 401, message: 'this server needs its token: Authorization: Bearer …' };
    }
    if (link.up || !NEEDS_REDIS.test(url)) return undefined;
    return { statusCode: 503, message: 'Redis is not available; try again' };
  }

  fastify.addHook('onRequest', (request, reply, done) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'x-frame-options': 'DENY' });
    const problem = refusal(request);
    if (problem) refuse(request, reply, problem);
    else done();
  });
}

/** A browser that opens a page without the token is asked for it. */
function refuse(request: FastifyRequest, reply: FastifyReply, problem: Problem): void {
  const unknown = problem.statusCode === 401;
  if (unknown) reply.header('www-authenticate', 'Bearer');
  if (unknown && request.method === 'GET' && request.headers.accept?.includes('text/html')) {
    reply.headers({ 'content-security-policy': SIGN_IN_POLICY, 'cache-control': 'no-store' });
    reply.code(401).type('text/html; charset=utf-8').send(SIGN_IN_PAGE);
  } else sendProblem(reply, problem);
}
