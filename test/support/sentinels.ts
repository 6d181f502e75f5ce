// A real Redis primary with replicas, watched by real Sentinels.
import { until } from './cluster.js';
import { startRedis } from './redis.js';

const NAME = 'genlp';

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
  const watch = [
    `monitor ${NAME} 127.0.0.1 ${first.port} ${Math.floor(sentinels / 2) + 1}`,
    `down-after-milliseconds ${NAME} 700`,
    `failover-timeout ${NAME} 2000`,
    ...(password ? [`auth-pass ${NAME} ${password}`] : []),
  ];
  const watchers = await many(sentinels, {
    flags: ['--sentinel'],
    configuration: watch.map((line) => `sentinel ${line}\n`).join(''),
  });
  const ask = ({ client }, ...words) => soon(client.call('SENTINEL', ...words, NAME));
  const hosts = watchers.map(({ port }) => `127.0.0.1:${port}`).join();

  const group = {
    url: `redis+sentinel://${password && `:${encodeURIComponent(password)}@`}${hosts}/${NAME}`,
    servers,
    watchers,
    /** The server that all Sentinels name, once they agree. */
    async primary() {
      let named = [];
      const agreed = async () => {
        named = await Promise.all(watchers.map((one) => ask(one, 'get-master-addr-by-name')));
        return servers.find(({ port }) => named.every((address) => Number(address?.[1]) === port));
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
