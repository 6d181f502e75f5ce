import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { writeStdout } from '#batch/output/stdout.js';
import { namesOf, type UpSettings } from '#cluster/settings.js';
import { countOf } from '#formats/words/numbers.js';
import { EXIT } from '../exit.js';
import { withInterrupt } from '../interrupt.js';
import { note } from '../text/terminal.js';
import { lockDataFolder } from './data-folder.js';
import { findRedisServer, LocalRedis } from './local-redis.js';
import { StartError, Supervised } from './supervised.js';

const CLI = new URL('../main.js', import.meta.url);

type Settings = Record<string, string | number | string[] | undefined>;

/** Runs until Ctrl-C, and gives the exit code. */
export async function runUp(settings: UpSettings): Promise<number> {
  // What was started last is stopped first, so that Redis is there for the last checkpoints.
  const undo: (() => unknown)[] = [];
  return withInterrupt(async (signal) => {
    try {
      const redis = settings.redis ?? (await startRedis(settings.dataDir, undo));
      await startServices({ ...settings, redis }, undo);
      if (!signal.aborted) await once(signal, 'abort');
      note('Stopping…');
      return EXIT.ok;
    } catch (error) {
      if (!(error instanceof StartError)) throw error;
      note(`error: ${error.message}`);
      return error.exitCode === EXIT.badInput ? EXIT.badInput : EXIT.other;
    } finally {
      for (const step of undo.reverse()) await step();
    }
  });
}

async function startRedis(folder: string, undo: (() => unknown)[]): Promise<string> {
  const server = findRedisServer();
  undo.push(lockDataFolder(folder));
  const redis = await LocalRedis.prepare(server, folder);
  undo.push(() => redis.stop());
  await redis.open();
  note(`Batches are kept in ${resolve(folder)}`);
  return redis.url;
}

async function startServices(settings: UpSettings, undo: (() => unknown)[]): Promise<void> {
  const { workers: count, redis, storage, plugin, lease } = settings;
  const own: Settings = { ...settings, workers: undefined, dataDir: undefined };
  const coordinator = service('coordinator', own);
  const workers = Array.from({ length: count }, () =>
    service('worker', { redis, storage, plugin, lease, threads: 1 }),
  );
  undo.push(() => Promise.all([coordinator, ...workers].map((one) => one.stop())));
  // A service sends a message when it is ready.
  const [[{ url }]] = (await Promise.all(
    [coordinator, ...workers].map((one) => one.start((child) => once(child, 'message'))),
  )) as [{ url: string }][];
  // A coordinator that is started again keeps the port that it was given.
  own.port = Number(url.split(':').pop());
  await writeStdout(`genlp is up at ${url} with ${countOf(count, 'worker')}. Ctrl-C stops it.\n`);
}

/** Secrets go by the environment, which no list of processes shows. */
function service(name: string, settings: Settings): Supervised {
  return new Supervised(`the ${name}`, () => {
    const { redis, token, ...open } = settings;
    const flags = Object.entries(open).flatMap(([setting, value = []]) =>
      [value].flat().map((one) => `${namesOf(setting).flag}=${one}`),
    );
    const secrets = { GENLP_REDIS: redis?.toString(), GENLP_TOKEN: token?.toString() };
    const env = { ...process.env, ...secrets, GENLP_HEALTH_PORT: undefined };
    // In a group of its own, a service does not hear Ctrl-C before its turn.
    return fork(CLI, [name, ...flags], { env, detached: true, stdio: ['ignore', 2, 2, 'ipc'] });
  });
}
