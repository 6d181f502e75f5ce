// A real cluster for a test: its own Redis, with coordinators and workers as processes from dist.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN } from './command.js';
import { startRedis } from './redis.js';

/** The environment of a child: a developer's own GENLP_ settings must not reach it. */
export function cleanEnvironment(own = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !name.startsWith('GENLP_'));
  return { ...Object.fromEntries(kept), ...own };
}

/** Waits for a value that is not falsy. */
export async function until(look, seconds = 60) {
  const deadline = performance.now() + 1000 * seconds;
  for (;;) {
    const value = await look();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`this never came true: ${look}`);
    await sleep(50);
  }
}

/** Starts `genlp coordinator` or `genlp worker`, and resolves once it is ready. */
export async function startService(words, env = {}) {
  const child = fork(BIN, words, { env: cleanEnvironment(env), execArgv: [], silent: true });
  const service = {
    url: '',
    pid: child.pid,
    log: '',
    ended: once(child, 'close').then(([code]) => code),
    signal: (name) => child.kill(name),
    /** Resolves to the exit code. */
    kill: (name = 'SIGKILL') => (child.kill(name), service.ended),
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (service.log += text));
  const first = await Promise.race([once(child, 'message'), service.ended]);
  if (!Array.isArray(first))
    throw new Error(`genlp ${words[0]} exited with ${first}:\n${service.log}`);
  service.url = first[0].url;
  return service;
}

/**
 * `flags` go to both services. The lease is short, so that a killed process is replaced soon.
 * `redis`, where it is given, is the cluster's to stop.
 * `coordinator` is the one at `url`, and `workers` holds every worker that was ever added.
 */
export async function startCluster({
  workers = 1,
  token = '',
  lease = 2,
  flags = [],
  coordinatorFlags = [],
  env = {},
  redis = undefined,
} = {}) {
  redis ??= await startRedis();
  const services = [];
  const start = async (name, ...own) => {
    const words = [name, '--redis', redis.url, '--lease', String(lease), ...flags, ...own];
    const service = await startService(words, { GENLP_TOKEN: token, ...env });
    services.push(service);
    return service;
  };
  const cluster = {
    redis,
    url: '',
    coordinator: undefined,
    workers: [],
    async addWorker(...own) {
      const worker = await start('worker', '--threads', '1', ...own);
      cluster.workers.push(worker);
      return worker;
    },
    addCoordinator: (port = '0') => start('coordinator', '--port', port, ...coordinatorFlags),
    /** Ends the coordinator, if it still runs, and starts another on its port. */
    async restartCoordinator(signal = 'SIGKILL') {
      await cluster.coordinator.kill(signal);
      cluster.coordinator = await cluster.addCoordinator(new URL(cluster.url).port);
    },
    async stop() {
      await Promise.all(services.map((service) => service.kill()));
      await redis.stop();
    },
    ...clientOf(() => cluster.url, token),
  };
  try {
    const added = Array.from({ length: workers }, () => cluster.addWorker());
    [cluster.coordinator] = await Promise.all([cluster.addCoordinator(), ...added]);
  } catch (error) {
    await cluster.stop();
    throw error;
  }
  cluster.url = cluster.coordinator.url;
  return cluster;
}

export function clientOf(urlOf, token = '') {
  const request = (path, { headers = {}, ...init } = {}) =>
    fetch(urlOf() + path, {
      ...init,
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
  const post = (body, headers = {}, kind = 'batches') =>
    request(`/v1/${kind}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const get = async (path) => (await request(path)).json();
  return {
    request,
    post,
    get,
    /** Resolves to the id. `kind` may be 'plans', here and below. */
    async submit(body, kind = 'batches') {
      const response = await post(body, {}, kind);
      if (response.status !== 202) throw new Error(await response.text());
      return (await response.json()).id;
    },
    /** Resolves to the batch's status, once `holds` is true of it: by default, once it has ended. */
    waitFor: (id, holds = (batch) => batch.finishedAt, kind = 'batches') =>
      until(async () => {
        const batch = await get(`/v1/${kind}/${id}`).catch(() => ({}));
        return batch.id && holds(batch) && batch;
      }, 100),
    async results(id) {
      const text = await (await request(`/v1/batches/${id}/results`)).text();
      return text
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    },
  };
}
