import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '#core/model/errors.js';
import { S3_URL } from './storage/storage.js';
import { isRedisUrl } from './store/address.js';

export const DEFAULT_PORT = 7070;

const whole = (min: number, max: number): z.ZodCoercedNumber =>
  z.coerce.number(`must be a whole number from ${min} to ${max}`).int().min(min).max(max);

const list = z
  .union([z.array(z.string()), z.string().transform((text) => text.split(','))])
  .default([]);

const redisUrl = z
  .string()
  .refine(isRedisUrl, 'must be a redis:// or rediss:// URL, or redis+sentinel://HOST:PORT,…/NAME');

const storage = z
  .string()
  .min(1)
  .refine(
    (text) => S3_URL.test(text) || !/^\w\w+:\//.test(text),
    'must be a folder, or s3://BUCKET/PREFIX',
  )
  .transform((text) => (S3_URL.test(text) ? text : resolve(text)));

const shared = {
  redis: redisUrl.default('redis://127.0.0.1:6379').describe('the URL of Redis'),
  storage: storage
    .optional()
    .describe('a shared folder or s3://BUCKET/PREFIX for scenarios and results, in place of Redis'),
  plugin: list.describe('a module with terms of your own (repeatable)'),
  lease: z.coerce
    .number('must be a number of seconds from 1 to 600')
    .min(1)
    .max(600)
    .default(6)
    .describe('seconds of silence after which another process takes over its work'),
};

const coordinator = {
  port: whole(0, 65535).default(DEFAULT_PORT).describe('the port to listen on; 0 for any free one'),
  host: z.string().min(1).default('127.0.0.1').describe('the address to listen on'),
  token: z
    .string()
    .regex(/^[!-~]+$/, 'must be printable ASCII without spaces')
    .optional()
    .describe('a secret that every request must carry; needed beyond loopback'),
  allowHost: list.describe('a name by which clients reach this server (repeatable)'),
  threads: whole(1, 1024)
    .default(Math.max(4, availableParallelism()))
    .describe('runs to hold at once, and as many plans'),
  retention: whole(1, 1e9)
    .default(7 * 24 * 3600)
    .describe('seconds for which an ended batch or plan is kept'),
  maxBodyMb: whole(1, 500).default(128).describe('the largest request, in MiB'),
  maxScenarios: whole(1, 2e9).default(1_000_000).describe('the most scenarios in a batch or plan'),
  maxQueued: whole(1, 2e9)
    .default(5_000_000)
    .describe('the most unsolved scenarios in all batches, and in all plans'),
  ...shared,
};

const isGuarded = ({ host, token }: { host: string; token?: string }): boolean =>
  token !== undefined || isLoopback(host);
const UNGUARDED = { path: ['host'], error: 'beyond loopback it needs a token: set GENLP_TOKEN' };

export const coordinatorSettingsSchema = z.object(coordinator).refine(isGuarded, UNGUARDED);

export const workerSettingsSchema = z.object({
  threads: whole(1, 1024).default(availableParallelism()).describe('scenarios to solve at once'),
  healthPort: whole(1, 65535).optional().describe('answer /health on this loopback port'),
  ...shared,
});

export const upSettingsSchema = z
  .object({
    workers: whole(0, 1024).default(availableParallelism()).describe('workers, of one thread each'),
    dataDir: z
      .string()
      .min(1)
      .default('.genlp')
      .describe('the folder in which Redis keeps the batches'),
    ...coordinator,
    redis: redisUrl.optional().describe('the URL of a Redis to use, in place of starting one'),
  })
  .refine(isGuarded, UNGUARDED);

export type UpSettings = z.infer<typeof upSettingsSchema>;
export type CoordinatorSettings = z.infer<typeof coordinatorSettingsSchema>;
export type WorkerSettings = z.infer<typeof workerSettingsSchema>;
export type ServiceSettings = CoordinatorSettings | WorkerSettings;

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i.test(host);
}

/** `maxBodyMb` is `--max-body-mb` and `GENLP_MAX_BODY_MB`. */
export function namesOf(setting: string): { flag: string; variable: string } {
  const words = setting.split(/(?=[A-Z])/);
  return {
    flag: `--${words.join('-').toLowerCase()}`,
    variable: `GENLP_${words.join('_').toUpperCase()}`,
  };
}

/** Flags come before the environment. No error repeats a value, which may be a secret. */
export function readSettings<Schema extends z.ZodObject>(
  schema: Schema,
  flags: Readonly<Record<string, unknown>> = {},
): z.output<Schema> {
  const given = Object.keys(schema.shape).map((setting) => {
    const variable = process.env[namesOf(setting).variable];
    return [setting, flags[setting] ?? (variable === '' ? undefined : variable)];
  });
  const parsed = schema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const [{ message, path }] = parsed.error.issues;
  const setting = String(path[0]);
  const { flag, variable } = namesOf(setting);
  throw new InputError(message, { path: flags[setting] === undefined ? variable : flag });
}
