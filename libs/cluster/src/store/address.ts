import type { RedisOptions } from 'ioredis';

const SENTINEL_URL =
  /^redis(s?)\+sentinel:\/\/(?:([^/]*)@)?([^/@]+)\/([^/?]+)(?:\/(\d+))?(?:\?(.*))?$/;
const SENTINEL_PORT = 26379;

export function isRedisUrl(url: string): boolean {
  const plain = URL.parse(url);
  if (plain?.hostname && /^rediss?:$/.test(plain.protocol)) return true;
  try {
    return sentinelOptions(url) !== undefined;
  } catch {
    return false;
  }
}

/**
 * Reads `redis+sentinel://[[USER]:PASSWORD@]HOST:PORT,…/NAME[/DATABASE][?sentinelPassword=…]`.
 * Undefined for any other URL.
 */
export function sentinelOptions(url: string): RedisOptions | undefined {
  const parts: (string | undefined)[] | null = SENTINEL_URL.exec(url);
  if (!parts) return undefined;
  const [, secure, login = '', hosts = '', name = '', database = 0, query] = parts;
  const addresses = hosts.split(',').map((host) => new URL(`redis://${login}@${host}`));
  const [{ username, password }] = addresses;
  const settings = new URLSearchParams(query);
  return {
    sentinels: addresses.map(({ hostname, port }) => ({
      host: hostname.replace(/^\[|\]$/g, ''),
      port: port ? Number(port) : SENTINEL_PORT,
    })),
    name: decodeURIComponent(name),
    db: Number(database),
    username: decodeURIComponent(username) || undefined,
    password: decodeURIComponent(password) || undefined,
    sentinelUsername: settings.get('sentinelUsername') ?? undefined,
    sentinelPassword: settings.get('sentinelPassword') ?? undefined,
    ...(secure && { tls: {}, sentinelTLS: {}, enableTLSForSentinelMode: true }),
  };
}
