import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '#cluster/service/free-port.js';
import { inspectFormat, inspectServer } from '#cluster/store/inspect.js';
import { clientOf, startCluster, startService, until } from '../support/cluster.js';
import { Workspace } from '../support/command.js';
import { redisEnvironment, startRedis } from '../support/redis.js';
import { genlp } from './command.js';
import { demands, twins } from './models.js';

describe('a coordinator with a token and tight limits', () => {
  const token = 'open-sesame';
  const limits = '--max-body-mb 1 --max-scenarios 10 --max-queued 15 --retention 1';
  let cluster;
  let stranger;
  const storage = mkdtempSync(join(tmpdir(), 'genlp-blocks-'));
  const stored = (...below) => readdirSync(join(storage, readdirSync(storage)[0], ...below));
  beforeAll(async () => {
    const coordinatorFlags = `${limits} --allow-host genlp.test`.split(' ');
    cluster = await startCluster({
      workers: 0,
      token,
      coordinatorFlags,
      flags: ['--storage', storage],
    });
    stranger = clientOf(() => cluster.url);
  });
  afterAll(() => cluster.stop().then(() => rmSync(storage, { recursive: true })));

  /** Unlike fetch, this sends any header. */
  const statusWith = (headers) =>
    new Promise((resolve) => {
      const all = { authorization: `Bearer ${token}`, ...headers };
      get(`${cluster.url}/v1/batches`, { headers: all }, (answer) =>
        resolve(answer.resume().statusCode),
      );
    });

  test('guards everything but /health', async () => {
    for (const path of [
      '/v1/batches',
      '/metrics',
      '/docs',
      '/docs-json',
      '/queues',
      '/queues/api/queues',
    ]) {
      expect((await stranger.request(path)).status, path).toBe(401);
      expect((await cluster.request(path)).status, path).toBe(200);
    }
    expect((await stranger.post({ model: twins() })).status).toBe(401);
    expect(await statusWith({ authorization: 'Bearer open-barley' })).toBe(401);
    expect((await stranger.request('/health')).status).toBe(200);
  });

  test('lets a browser sign in', async () => {
    const page = await stranger.request('/', { headers: { accept: 'text/html' } });
    expect([page.status, await page.text()]).toEqual([401, expect.stringContaining('Sign in')]);
    const cookie = (await cluster.request('/v1/session', { method: 'POST' })).headers.get(
      'set-cookie',
    );
    expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
    expect(cookie).not.toContain(token);
    const headers = { cookie: `theme=dark; ${cookie.split(';')[0]}` };
    expect((await stranger.request('/queues', { headers })).status).toBe(200);
  });

  test.each([
    [{ host: 'rebound.test' }, 403],
    [{ origin: 'http://other.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ host: 'localhost:7070', origin: 'http://localhost:3000' }, 403],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' }, 403],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, 200],
    [{ host: 'localhost:7070', origin: 'http://localhost:7070' }, 200],
    [{ host: 'genlp.test', origin: 'https://genlp.test' }, 200],
  ])('answers %j with %i', async (headers, status) => {
    expect(await statusWith(headers)).toBe(status);
  });

  test('keeps to its limits, and lets ended batches expire with their blocks', async () => {
    const post = (count) => cluster.post({ model: twins(), scenarios: demands(count) });
    expect((await cluster.post('{}'.padEnd(2 ** 20 + 1))).status).toBe(413);
    expect((await post(11)).status).toBe(413);
    const { id } = await (await post(10)).json();
    expect(stored(id)).toContain('scenarios-0');
    const full = await post(6);
    expect([full.status, full.headers.has('retry-after')]).toEqual([429, true]);

    await cluster.request(`/v1/batches/${id}/cancel`, { method: 'POST' });
    await until(async () => (await cluster.request(`/v1/batches/${id}`)).status === 404);
    expect(await cluster.redis.client.keys('genlp:[bm][ao][td]*')).toEqual([]);
    await until(() => !stored().includes(id));
    expect((await post(6)).status).toBe(202);
  });

  test('gives tasks their jobs again, where the queues have been wiped', async () => {
    await cluster.submit({ model: twins(), scenarios: demands(2) });
    const waiting = async () => (await cluster.get('/v1/overview')).queues.start.waiting;
    const before = await waiting();
    await cluster.redis.client.del(await cluster.redis.client.keys('genlp:queue:start:*'));
    expect(before).toBeGreaterThan(0);
    await until(async () => (await waiting()) === before);
  });
});

describe('a service refuses to start', () => {
  test.each([
    [['coordinator', '--host', '0.0.0.0'], {}, /needs a token/],
    [['worker', '--storage', 'gs://bucket'], {}, /--storage: must be a folder, or s3:/],
    [['coordinator', '--port', 'http'], {}, /--port: must be a whole number/],
    [
      ['worker'],
      { GENLP_REDIS: 'http://:secret@127.0.0.1' },
      /^error: GENLP_REDIS: must be a redis:\/\/ or rediss:\/\/ URL, or redis\+sentinel:\S+\n$/,
    ],
  ])('with %j %j', async (words, env, message) => {
    expect(await genlp(words, { env })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('in the image, which listens beyond loopback, without a token', async () => {
    const image = readFileSync(new URL('../../Dockerfile', import.meta.url), 'utf8');
    const env = Object.fromEntries(
      [...image.matchAll(/^ENV (\w+)=(.*)/gm)].map((one) => one.slice(1)),
    );
    const { stderr } = await genlp(
      ['coordinator', '--redis', `redis://127.0.0.1:${await freePort()}`],
      { env },
    );
    expect(stderr).toMatch(/GENLP_HOST: beyond loopback it needs a token/);
  });

  test('on a Redis that it cannot trust', async () => {
    const redis = await startRedis({ password: 'p@ss/word' });
    onTestFinished(redis.stop);
    expect(await genlp(['worker', '--redis', redis.url.replace('word', 'port')])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('WRONGPASS'),
    });
    await redis.client.set('genlp:format', 'genlp-store/3');
    await expect(inspectFormat(redis.client)).rejects.toThrow(/store\/3, and this genlp reads/);
    await redis.client.config('SET', 'maxmemory-policy', 'allkeys-lru');
    await expect(inspectServer(redis.client)).rejects.toThrow(/noeviction/);
  });
});

// A container could not read the certificate, and would not show its second port.
test.runIf(redisEnvironment())('a worker reaches Redis by TLS, with a password', async () => {
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) =>
    new Workspace().path(name),
  );
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=redis -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], {
    stdio: 'pipe',
  });
  const [port, health] = await Promise.all([freePort(), freePort()]);
  const tls = { port, 'cert-file': certificate, 'key-file': key, 'auth-clients': 'no' };
  const flags = Object.entries(tls).flatMap(([name, value]) => [`--tls-${name}`, String(value)]);
  const redis = await startRedis({ password: 'secret', flags });
  onTestFinished(redis.stop);
  const env = {
    GENLP_REDIS: `rediss://:secret@127.0.0.1:${port}`,
    NODE_EXTRA_CA_CERTS: certificate,
  };
  const worker = await startService(['worker', '--health-port', String(health)], env);
  onTestFinished(async () => void (await worker.kill()));
  expect((await fetch(`http://127.0.0.1:${health}/health`)).status).toBe(200);
  expect(worker.log).not.toContain('secret');
});
