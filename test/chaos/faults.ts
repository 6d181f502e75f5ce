// The faults of a chaos run. The seed fixes their kinds, victims, lengths and order.
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../bench/solvers/random.js';
import { until } from '../support/cluster.js';

/** Each kind with its share. A kill is kill -9, and a stop is SIGTERM. */
const SHARES = {
  'pause a worker': 34,
  'pause a coordinator': 26,
  'kill a worker': 15,
  'kill a coordinator': 9,
  'stop a worker': 2,
  'stop a coordinator': 2,
  'fail over from a killed primary': 4,
  'fail over from a paused primary': 3,
  'restart the primary': 2,
  'restart a replica': 2,
  'restart a Sentinel': 1,
};

/** Half of the pauses outlast a lease. */
const LONGEST_PAUSE = 2500;
const LONGEST_CALM = 700;

export function drawFaults(seed, count) {
  const random = new Random(seed);
  const urn = Object.entries(SHARES).flatMap(([kind, share]) => Array(share).fill(kind));
  const below = (end) => Math.floor(random.between(0, end));
  // Even a short run has one of each of the hardest.
  const first = ['fail over from a killed primary', 'kill a worker', 'kill a coordinator'];
  return Array.from({ length: count }, (_, n) => ({
    kind: first[n] ?? urn[below(urn.length)],
    victim: below(2),
    pause: below(LONGEST_PAUSE),
    calm: below(LONGEST_CALM),
  }));
}

/** Faults overlap, but each victim, and Redis as a whole, has one at a time. */
export async function inflict(faults, { services, start, redis }, onFault) {
  const healing = new Map();
  for (const [n, fault] of faults.entries()) {
    const role = /worker|coordinator/.exec(fault.kind)?.[0];
    const lane = role ? `${role} ${fault.victim}` : 'redis';
    await healing.get(lane);
    await sleep(fault.calm);
    const healed = role
      ? harmService(fault, services[role], () => start(role))
      : harmRedis(fault, redis);
    healing.set(lane, healed);
    healed.catch(() => undefined);
    onFault(n + 1);
  }
  await Promise.all(healing.values());
}

async function harmService({ kind, victim, pause }, services, start) {
  const service = services[victim];
  if (kind.startsWith('pause')) {
    service.signal('SIGSTOP');
    await sleep(pause);
    service.signal('SIGCONT');
    return;
  }
  const code = await service.kill(kind.startsWith('kill') ? 'SIGKILL' : 'SIGTERM');
  if (code) throw new Error(`a service had ended with ${code}:\n${service.log.slice(-3000)}`);
  services[victim] = await start();
}

async function harmRedis({ kind, victim, pause }, redis) {
  const primary = await redis.settle();
  const isPaused = kind.includes('paused');
  const replicas = redis.servers.filter((server) => server !== primary);
  const among = kind.includes('Sentinel') ? redis.watchers : replicas;
  const server = kind.includes('primary') ? primary : among[victim];
  await (isPaused ? server.signal('SIGSTOP') : server.kill());
  if (kind.startsWith('fail over'))
    await until(async () => (await redis.primary()) !== primary, 100);
  await (isPaused ? server.signal('SIGCONT') : server.start());
  // A former primary takes writes for a while, from anyone who has not heard.
  if (kind.startsWith('fail over')) await sleep(pause / 2);
  await redis.settle();
}
