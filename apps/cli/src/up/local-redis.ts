import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '#cluster/service/free-port.js';
import { connectPatiently } from '#cluster/store/connection.js';
import { InputError } from '#core/model/errors.js';
import { Supervised } from './supervised.js';

const SERVERS = ['redis-server', 'valkey-server'];

const NO_REDIS = `no redis-server is on the PATH. To get one:
  Debian, Ubuntu   sudo apt install redis-server
  Fedora           sudo dnf install valkey
  macOS            brew install redis
Or run one elsewhere, and name it with --redis redis://HOST:6379:
  docker run -d -p 127.0.0.1:6379:6379 redis:7 --appendonly yes --appendfsync always
\`genlp batch\` needs no Redis.`;

export function findRedisServer(): string {
  const server = SERVERS.find((name) => spawnSync(name, ['--version']).status === 0);
  if (server === undefined) throw new InputError(NO_REDIS);
  return server;
}

/** A Redis of our own: on loopback, behind a password, with every write on disk before its reply. */
export class LocalRedis extends Supervised {
  private constructor(
    name: string,
    launch: () => ChildProcess,
    readonly url: string,
  ) {
    super(name, launch);
  }

  static async prepare(server: string, folder: string): Promise<LocalRedis> {
    const [port, password] = [await freePort(), randomBytes(24).toString('hex')];
    const url = `redis://:${password}@127.0.0.1:${port}`;
    // For workers that are started by hand.
    writeFileSync(join(folder, 'redis.url'), `${url}\n`, { mode: 0o600 });
    const configuration = [
      `bind 127.0.0.1\nport ${port}\nrequirepass ${password}\nlogfile redis.log`,
      'appendonly yes\nappendfsync always\nsave ""\nmaxmemory-policy noeviction',
      // Blocks are written once and come compressed, so rewriting and squeezing them gains little.
      'auto-aof-rewrite-min-size 1gb\nrdbcompression no\n',
    ].join('\n');
    const name = `Redis (its log is ${join(folder, 'redis.log')})`;
    return new LocalRedis(name, () => launch(server, folder, configuration), url);
  }

  /** Resolves once it has loaded its data. */
  async open(): Promise<void> {
    const redis = connectPatiently(this.url);
    try {
      await this.start(() => redis.ping().catch(() => undefined));
    } finally {
      redis.disconnect();
    }
  }
}

/** The configuration goes by a pipe, so that no list of processes shows the password. */
function launch(server: string, cwd: string, configuration: string): ChildProcess {
  const redis = spawn(server, ['-'], { cwd, detached: true, stdio: ['pipe', 'ignore', 2] });
  redis.stdin?.on('error', () => undefined).end(configuration);
  // Should we be killed, this shell's input closes, and it stops Redis for us.
  const watchdog = spawn('/bin/sh', ['-c', 'read _; kill "$0"', String(redis.pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  }).on('error', () => undefined);
  return redis.on('close', () => watchdog.kill());
}
