import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Logger,
  StandardSchemaValidationPipe,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { StoreError } from '#cluster/store/errors.js';
import type { Problem } from '#cluster/wire/submission.js';
import { InputError, messageOf } from '#core/model/errors.js';

const RETRY_AFTER_SECONDS = 2;

export const schemaPipe = new StandardSchemaValidationPipe({
  exceptionFactory: ([{ message, path = [] }]) =>
    new InputError(message, { path: path.map(String).join('.') }),
});

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  if ([429, 503].includes(problem.statusCode)) reply.header('retry-after', RETRY_AFTER_SECONDS);
  reply.code(problem.statusCode).type('application/json').send(problem);
}

/** Gives every error the same shape. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger('Http');

  catch(error: unknown, host: ArgumentsHost): void {
    const problem = problemOf(error);
    if (problem.statusCode === 500) this.logger.error(problem.message, (error as Error).stack);
    sendProblem(host.switchToHttp().getResponse(), problem);
  }
}

function problemOf(error: unknown): Problem {
  const message = messageOf(error);
  if (error instanceof InputError) {
    return { statusCode: 400, message, reason: error.reason, place: error.place };
  }
  if (error instanceof StoreError) return { statusCode: 503, message };
  if (error instanceof HttpException) return { statusCode: error.getStatus(), message };
  // Fastify's own errors carry their code.
  return { statusCode: (error as Partial<Problem>).statusCode ?? 500, message };
}
