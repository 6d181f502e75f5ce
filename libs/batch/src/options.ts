import * as z from 'zod';
import { InputError } from '#core/model/errors.js';
import { DEFAULT_OPTIONS, METHODS, type SolveOptions } from '#core/solver/options.js';

/** The checks and the help text of the options, for flags, the library and HTTP alike. */
export const solveOptionsSchema = z.strictObject({
  method: z
    .enum(METHODS, `must be one of ${METHODS.join(', ')}`)
    .default(DEFAULT_OPTIONS.method)
    .describe(`how to solve: ${METHODS.join(', ')}`),
  tolerance: z
    .number('must be a number above 0 and below 1')
    .gt(0)
    .lt(1)
    .default(DEFAULT_OPTIONS.tolerance)
    .describe('the relative gap at which an answer is optimal'),
  timeLimit: z
    .number('must be a number of seconds above 0')
    .positive()
    .optional()
    .describe('stop each solve after this many seconds'),
  maxCycles: z
    .int('must be a whole number, 0 or more')
    .nonnegative()
    .optional()
    .describe('stop each solve after this many solves of the master LP'),
  summary: z
    .boolean('must be true or false')
    .default(DEFAULT_OPTIONS.summary)
    .describe('leave variables, prices and the proof out of results'),
  cold: z
    .boolean('must be true or false')
    .default(DEFAULT_OPTIONS.cold)
    .describe('carry nothing from one scenario to the next'),
}) satisfies z.ZodType<SolveOptions>;

/** Fills in the defaults. `label` gives what the user calls an option, for errors. */
export function parseOptions(input: unknown, label = (name: string) => name): SolveOptions {
  const parsed = solveOptionsSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys') {
    throw new InputError('there is no such option', { path: label(issue.keys[0]) });
  }
  throw new InputError(issue.message, { path: label(issue.path.join('.')) });
}
