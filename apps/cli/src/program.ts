import { createRequire } from 'node:module';
import { Command } from 'commander';
import { defineBatch } from './commands/batch.js';
import { defineFrontier } from './commands/frontier.js';
import { defineCancel, defineResults, defineStatus, defineSubmit } from './commands/remote.js';
import { defineCoordinator, defineUp, defineWorker } from './commands/services.js';
import { defineSolve } from './commands/solve.js';
import { defineVerify } from './commands/verify.js';

/** In the order of the help text. Each loads its heavy parts only when it runs. */
const COMMANDS: ((program: Command) => void)[] = [
  defineSolve,
  defineBatch,
  defineFrontier,
  defineVerify,
  defineUp,
  defineSubmit,
  defineStatus,
  defineResults,
  defineCancel,
  defineCoordinator,
  defineWorker,
];

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('genlp/package.json') as { version: string };
  const program = new Command('genlp')
    .description('Solves linear models with uncertain costs, alone or under many scenarios.')
    .version(version)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  for (const define of COMMANDS) define(program);
  return program;
}
