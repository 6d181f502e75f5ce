// A real Redis primary with replicas, watched by real Sentinels.
import { until } from './cluster.js';
import { startRedis } from './redis.js';

const NAME = 'genlp';
const DISSENT_MILLISECONDS = 15_000;

const soon = (promise) =>
  Promise.race([promise, new Promise((resolve) => setTimeout(resolve, 1000))]).catch(
    () => undefined,
  );

/** It stands in for what `startRedis` gives. */
export async function startSentinels({ replicas = 1, sentinels = 3, password = '' } = {}) {
  const flags = [
    '--repl-diskless-sync-delay',
    '0',
    ...(password ? ['--masterauth', password] : []),
  ];
  const first = await startRedis({ password, flags });
  const many = (length, options) => Promise.all(Array.from({ length }, () => startRedis(options)));
  const configuration = `replicaof 127.0.0.1 ${first.port}\n`;
  const servers = [first, ...(await many(replicas, { password, flags, configuration }))];
  const isWhole = async (primary) =>
    (await soon(primary.client.info('replication')))?.match(/state=online/g)?.length === replicas;
  await until(() => isWhole(first));
  const quorum = Math.floor(sentinels / 2) + 1;
  const settings = Object.entries({
    'down-after-milliseconds': 700,
    'failover-timeout': 2000,
    ...(password && { 'auth-pass': password }),
  });
  const watch = [
    `monitor ${NAME} 127.0.0.1 ${first.port} ${quorum}`,
    ...settings.map(([setting, value]) => `${setting} ${NAME} ${value}`),
  ];
  const watchers = await many(sentinels, {
    flags: ['--sentinel'],
    configuration: watch.map((line) => `sentinel ${line}\n`).join(''),
  });
  const ask = ({ client }, ...words) => soon(client.call('SENTINEL', ...words, NAME));
  const hosts = watchers.map(({ port }) => `127.0.0.1:${port}`).join();

  /** Failovers in quick succession can leave a Sentinel behind for good. This is an operator's remedy. */
  async function setRight({ client }, port) {
    await soon(client.call('SENTINEL', 'REMOVE', NAME));
    await soon(client.call('SENTINEL', 'MONITOR', NAME, '127.0.0.1', port, quorum));
    await soon(client.call('SENTINEL', 'SET', NAME, ...settings.flat()));
  }

  const group = {
    url: `redis+sentinel://${password && `:${encodeURIComponent(password)}@`}${hosts}/${NAME}`,
    servers,
    watchers,
    /** The server that all Sentinels name, once they agree. */
    async primary() {
      let named = [];
      let patience = performance.now() + DISSENT_MILLISECONDS;
      const portOf = async (one) => Number((await ask(one, 'get-master-addr-by-name'))?.[1]);
      const agreed = async () => {
        named = await Promise.all(watchers.map(portOf));
        const most = named.find((port) => named.filter((other) => other === port).length >= quorum);
        const dissenters = watchers.filter((_, k) => named[k] !== most);
        if (most && performance.now() > patience) {
          await Promise.all(dissenters.map((one) => setRight(one, most)));
          patience = performance.now() + DISSENT_MILLISECONDS;
        }
        return dissenters.length === 0 && servers.find(({ port }) => port === most);
      };
      return until(agreed, 100).catch(() => {
        throw new Error(`the Sentinels do not agree on a primary: ${JSON.stringify(named)}`);
      });
    },
    /** Resolves once a failover could follow. Sentinels would take 8 s to demote a former primary. */
    settle: () =>
      until(async () => {
        const primary = await group.primary();
        for (const { client } of servers.filter((server) => server !== primary)) {
          if (/role:master/.test(await soon(client.info('replication')))) {
            if (primary === (await group.primary()))
              await client.replicaof('127.0.0.1', primary.port);
          }
        }
        const quorums = await Promise.all(watchers.map((one) => ask(one, 'ckquorum')));
        const isWatched = quorums.every((words) => words?.startsWith(`OK ${sentinels} `));
        return isWatched && (await isWhole(primary)) && primary;
      }, 100),
    stop: () => Promise.all([...watchers, ...servers].map((one) => one.stop())),
  };
  await group.settle();
  return group;
}
