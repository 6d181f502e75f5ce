import { type Command, Option } from 'commander';
import type * as z from 'zod';
import {
  coordinatorSettingsSchema,
  namesOf,
  readSettings,
  upSettingsSchema,
  workerSettingsSchema,
} from '#cluster/settings.js';
import { collect } from '../flags.js';

type Flags = Record<string, unknown>;

export function defineUp(program: Command): void {
  const command = program.command('up').description('run Redis, a coordinator and workers here');
  addSettings(command, upSettingsSchema).action(async (flags: Flags) => {
    const settings = readSettings(upSettingsSchema, flags);
    const { runUp } = await import('../up/up.js');
    process.exitCode = await runUp(settings);
  });
}

export function defineCoordinator(program: Command): void {
  const command = program.command('coordinator').description('serve the API and the dashboard');
  addSettings(command, coordinatorSettingsSchema).action(async (flags: Flags) => {
    const settings = readSettings(coordinatorSettingsSchema, flags);
    const { runCoordinator } = await import('../../../coordinator/src/bootstrap.js');
    await exitAfter(runCoordinator(settings));
  });
}

export function defineWorker(program: Command): void {
  const command = program.command('worker').description("solve a cluster's scenarios");
  addSettings(command, workerSettingsSchema).action(async (flags: Flags) => {
    const settings = readSettings(workerSettingsSchema, flags);
    const { runWorker } = await import('../../../worker/src/bootstrap.js');
    await exitAfter(runWorker(settings));
  });
}

/** Defaults are only shown here. `readSettings` applies them, after the environment. */
function addSettings(command: Command, schema: z.ZodObject<Record<string, z.ZodType>>): Command {
  for (const [setting, field] of Object.entries(schema.shape)) {
    const { flag, variable } = namesOf(setting);
    const fallback = field.parse(undefined) as string | number | string[] | undefined;
    const shown = fallback === undefined || Array.isArray(fallback) ? '' : `default: ${fallback}, `;
    const option = new Option(
      `${flag} <value>`,
      `${field.description ?? ''} (${shown}env: ${variable})`,
    );
    command.addOption(Array.isArray(fallback) ? option.argParser(collect) : option);
  }
  return command;
}

/** Threads and connections of a service that could not close must not keep the process alive. */
function exitAfter(service: Promise<void>): Promise<void> {
  return service.finally(() => setImmediate(() => process.exit()));
}
