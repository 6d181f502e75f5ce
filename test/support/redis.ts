// Gives a test a real Redis of its own. GENLP_TEST_REDIS=path|debian|container forces the source.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { freePort } from '#cluster/service/free-port.js';

const UNPACK = fileURLToPath(new URL('../../scripts/debian.js', import.meta.url));
const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always', '--save', ''];

const runs = (command, env = {}) =>
  spawnSync(command, ['--version'], { env: { ...process.env, ...env } }).status === 0;

function unpackedEnvironment() {
  const root = execFileSync(process.execPath, [UNPACK, 'redis-server'], {
    encoding: 'utf8',
  }).trim();
  const libraries = ['usr/lib', 'lib']
    .map((folder) => join(root, folder))
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return {
    PATH: [join(root, 'usr/bin'), process.env.PATH].join(delimiter),
    LD_LIBRARY_PATH: libraries.join(delimiter),
  };
}

/** The environment in which `redis-server` runs, or undefined where only a container is left. */
export function redisEnvironment() {
  const forced = process.env.GENLP_TEST_REDIS;
  if (forced === 'container') return undefined;
  if (forced === 'debian') return unpackedEnvironment();
  if (forced === 'path' || runs('redis-server')) return {};
  try {
    return runs('apt-get') ? unpackedEnvironment() : undefined;
  } catch (error) {
    console.error(`Debian's Redis did not unpack, so a container is tried: ${error.message}`);
    return undefined;
  }
}

function asProcess(port, flags, environment, configuration) {
  const folder = mkdtempSync(join(tmpdir(), 'genlp-redis-'));
  // Sentinels note in this file who is the primary, for the server's next start.
  const file = join(folder, 'redis.conf');
  writeFileSync(file, configuration);
  const own = [file, '--bind', '127.0.0.1', '--port', String(port), '--dir', folder];
  let child;
  const killNow = () => child.kill('SIGKILL');
  async function kill() {
    process.off('exit', killNow);
    if (killNow()) await once(child, 'exit');
  }
  return {
    start() {
      const env = { ...process.env, ...environment };
      child = spawn('redis-server', [...own, ...flags], { env, stdio: ['ignore', 'pipe', 'pipe'] });
      process.on('exit', killNow);
      let log = '';
      return new Promise((resolve, reject) => {
        for (const stream of [child.stdout, child.stderr]) {
          stream.on(
            'data',
            (text) => /Ready to accept|Sentinel ID is/.test((log += text)) && resolve(undefined),
          );
        }
        child.on('error', reject).on('close', () => reject(new Error(`Redis ended:\n${log}`)));
      });
    },
    kill,
    signal: (name) => child.kill(name),
    async remove() {
      await kill();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

async function asContainer(port, flags) {
  const { GenericContainer, getContainerRuntimeClient, Wait } = await import('testcontainers');
  const runtime = await getContainerRuntimeClient();
  let started;
  const docker = () => runtime.container.getById(started.getId());
  return {
    async start() {
      if (started) return docker().start();
      // The host's port is fixed, so that it is the same after a restart.
      started = await new GenericContainer('redis:7.4-alpine')
        .withCommand(['redis-server', ...flags])
        .withExposedPorts({ container: 6379, host: port })
        .withWaitStrategy(Wait.forLogMessage('Ready to accept'))
        .start();
    },
    kill: () => docker().kill(),
    remove: () => started.stop(),
  };
}

/** `kill` is kill -9, and `start` brings it back from its data, on the same port. */
export async function startRedis({ password = '', flags = [], configuration = '' } = {}) {
  const port = await freePort();
  const all = [
    ...(flags.includes('--sentinel') ? [] : DURABLE),
    ...(password ? ['--requirepass', password] : []),
    ...flags,
  ];
  const environment = redisEnvironment();
  const server = environment
    ? asProcess(port, all, environment, configuration)
    : await asContainer(port, all);
  await server.start();
  const url = `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`;
  const client = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => undefined);
  return {
    url,
    port,
    client,
    signal: server.signal,
    kill: server.kill,
    start: server.start,
    async stop() {
      client.disconnect();
      await server.remove();
    },
  };
}
