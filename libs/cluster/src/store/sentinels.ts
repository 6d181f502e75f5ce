// A primary does not know that it has been deposed, and answers on. Only its Sentinels can tell.
import { Redis, type RedisOptions } from 'ioredis';
import { StoreError } from './errors.js';
import { readInfo } from './inspect.js';

const ASK_MILLISECONDS = 1000;

type Fields = Partial<Record<string, string>>;

/** What one Sentinel knows. */
interface View {
  /** Of two that differ, the later knows better. */
  readonly epoch: number;
  readonly primary: Fields;
  /** How many it could promote. */
  readonly replicas: number;
}

/**
 * Gives how many replicas a failover could promote, or 0 where no Sentinel answers. Where they name
 * another primary than this connection's, it connects anew, and throws.
 */
export async function confirmPrimary(redis: Redis): Promise<number> {
  const { sentinels } = redis.options;
  const asked = await Promise.all((sentinels ?? []).map((address) => ask(redis.options, address)));
  const views = asked.filter((view) => view !== undefined).sort((a, b) => b.epoch - a.epoch);
  const latest = views.at(0);
  if (!latest) return 0;
  if (await isConnectedTo(redis, latest.primary)) return latest.replicas;
  redis.disconnect(true);
  throw new StoreError('the Sentinels name another primary');
}

/** What `read` gives. That it is not there counts only on the word of the true primary. */
export async function findSurely<T>(
  redis: Redis,
  read: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const found = await read();
  if (found !== undefined || !redis.options.sentinels) return found;
  await confirmPrimary(redis);
  return read();
}

/** Sentinels may know it by a host name, and are late to learn its run id after a restart. */
async function isConnectedTo(redis: Redis, { runid, ip, port }: Fields): Promise<boolean> {
  const info = await readInfo(redis, 'server');
  const { remoteAddress, remotePort } = redis.stream;
  return info('run_id') === runid || (remoteAddress === ip && remotePort === Number(port));
}

async function ask(
  { name = '', sentinelUsername, sentinelPassword, sentinelTLS }: RedisOptions,
  { host, port }: Pick<RedisOptions, 'host' | 'port'>,
): Promise<View | undefined> {
  const sentinel = new Redis({
    ...{ host, port, username: sentinelUsername, password: sentinelPassword, tls: sentinelTLS },
    ...{ protocol: 2, enableReadyCheck: false, retryStrategy: null, disconnectTimeout: 0 },
    ...{ connectTimeout: ASK_MILLISECONDS, commandTimeout: ASK_MILLISECONDS },
  }).on('error', () => undefined);
  try {
    const [primary, replicas] = (await Promise.all([
      sentinel.call('SENTINEL', 'MASTER', name),
      sentinel.call('SENTINEL', 'REPLICAS', name),
    ])) as [string[], string[][]];
    return viewOf(fieldsOf(primary), replicas.map(fieldsOf));
  } catch {
    return undefined;
  } finally {
    sentinel.disconnect();
  }
}

/** The Sentinel that leads a failover goes on naming the old primary until the end. */
function viewOf(named: Fields, replicas: Fields[]): View {
  const promoted = replicas.find(({ flags = '' }) => flags.includes('promoted'));
  return {
    epoch: Number(named['config-epoch']) + (promoted ? 0.5 : 0),
    primary: promoted ?? named,
    replicas: replicas.filter(({ flags = '' }) => !/s_down|promoted/.test(flags)).length,
  };
}

function fieldsOf(words: string[]): Fields {
  return Object.fromEntries(words.flatMap((word, k) => (k % 2 ? [[words[k - 1], word]] : [])));
}
