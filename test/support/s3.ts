// Gives a test a real S3 server of its own: SeaweedFS, from GENLP_WEED or as `weed` on the PATH.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const WEED = process.env.GENLP_WEED || 'weed';
const SERVICES = ['master', 'volume', 'filer', 's3'];
const KEYS = { AWS_ACCESS_KEY_ID: 'test', AWS_SECRET_ACCESS_KEY: 'only-for-tests' };

/** Never in CI, where a missing server fails the tests. */
export const s3LeftOut = !process.env.CI && spawnSync(WEED, ['version']).status !== 0;

/** Vitest runs this once, after its summary, where it cannot be missed. */
export function teardown(): void {
  const advice = 'Put `weed` of SeaweedFS on the PATH, or name it in GENLP_WEED.';
  if (s3LeftOut) console.warn(`The S3 tests were LEFT OUT: no server found. ${advice}`);
}

/** `env` is all that a service needs to reach it, and keeps the client from looking elsewhere. */
export async function startS3(bucket: string) {
  const { freePort } = await import('#cluster/service/free-port.js');
  const folder = mkdtempSync(join(tmpdir(), 'genlp-s3-'));
  const ports = {};
  for (const name of SERVICES.flatMap((one) => [`${one}.port`, `${one}.port.grpc`])) {
    ports[name] = await freePort();
  }
  const flags = {
    ...{ ...ports, dir: folder, ip: '127.0.0.1', 'ip.bind': '127.0.0.1', s3: true },
    ...{ 's3.port.iceberg': 0, 'master.telemetry': false, 'volume.max': 20 },
    ...{ 'master.volumeSizeLimitMB': 64, 'filer.localSocket': join(folder, 'filer.sock') },
    's3.localSocket': join(folder, 's3.sock'),
  };
  const words = Object.entries(flags).map(([name, value]) => `-${name}=${value}`);
  const options = { cwd: folder, env: { ...process.env, ...KEYS } };
  const child = spawn(WEED, ['server', ...words], { ...options, stdio: 'ignore' });
  const killNow = () => child.kill('SIGKILL');
  process.on('exit', killNow);
  await once(child, 'spawn');

  const endpoint = `http://127.0.0.1:${ports['s3.port']}`;
  const env = { ...KEYS, AWS_ENDPOINT_URL_S3: endpoint, AWS_EC2_METADATA_DISABLED: 'true' };
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const { S3, paginateListObjectsV2 } = await import('@aws-sdk/client-s3');
  const credentials = {
    accessKeyId: KEYS.AWS_ACCESS_KEY_ID,
    secretAccessKey: KEYS.AWS_SECRET_ACCESS_KEY,
  };
  const client = new S3({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
  for (let tries = 1; ; tries++) {
    const error = await client.createBucket({ Bucket: bucket }).then(
      () => undefined,
      (cause) => cause,
    );
    if (!error || error.name.startsWith('BucketAlready')) break;
    if (tries === 300) throw error;
    await sleep(200);
  }
  return {
    env,
    put: (Key) => client.putObject({ Bucket: bucket, Key, Body: 'left behind' }),
    async keys() {
      const keys = [];
      for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket: bucket })) {
        keys.push(...Contents.map(({ Key }) => Key));
      }
      return keys;
    },
    async stop() {
      client.destroy();
      process.off('exit', killNow);
      if (killNow()) await once(child, 'exit');
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
