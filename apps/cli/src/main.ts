import { CommanderError } from 'commander';
import { InputError, messageOf } from '#core/model/errors.js';
import { EXIT } from './exit.js';
import { createProgram } from './program.js';
import { note } from './text/terminal.js';

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  note(`error: ${messageOf(error)}`);
  if (process.env.GENLP_DEBUG) console.error(error);
  return error instanceof InputError ? EXIT.badInput : EXIT.other;
}

// With nobody left to read progress, the results still matter.
process.stderr.on('error', () => undefined);

createProgram(process.argv[2])
  .then((program) => program.parseAsync())
  .catch((error: unknown) => {
    process.exitCode = report(error);
  });
