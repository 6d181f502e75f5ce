// A cluster from `genlp up`, and the means to measure it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';

export const BIN = fileURLToPath(new URL('../../bin/genlp.js', import.meta.url));

/** Services report their memory and CPU time every two seconds. */
const REPORT_MILLISECONDS = 2200;

export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'genlp-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function withCluster(workers, work, { storage = false } = {}) {
  return inScratch(async (folder) => {
    const flags = storage ? [`--storage=${join(folder, 'blocks')}`] : [];
    const words = [BIN, 'up', '--port=0', `--workers=${workers}`, `--data-dir=${folder}`, ...flags];
    const up = spawn(process.execPath, words);
    const ended = once(up, 'close');
    let log = '';
    up.stderr.on('data', (text) => (log += text));
    const [line] = await Promise.race([once(up.stdout, 'data'), ended]);
    if (!Buffer.isBuffer(line)) throw new Error(log);
    const redis = new Redis(readFileSync(join(folder, 'redis.url'), 'utf8').trim());
    try {
      return await work(new Rig(/http\S+/.exec(line)[0], redis));
    } finally {
      redis.disconnect();
      up.kill();
      await ended;
    }
  });
}

class Rig {
  constructor(url, redis) {
    this.url = url;
    this.redis = redis;
  }

  async call(path, init) {
    const response = await fetch(`${this.url}/v1/${path}`, init);
    if (!response.ok) throw new Error(await response.text());
    return response;
  }

  async get(path) {
    return (await this.call(path)).json();
  }

  async post(kind, submission) {
    const headers = { 'content-type': 'application/json' };
    const request = { method: 'POST', headers, body: JSON.stringify(submission) };
    return (await (await this.call(kind, request)).json()).id;
  }

  /** Resolves to the plan's result. */
  async plan(submission) {
    const id = await this.post('plans', submission);
    for (;;) {
      await sleep(500);
      const { result } = await this.get(`plans/${id}`);
      if (result?.status === 'optimal') return result;
      if (result) throw new Error(`the plan ended as ${result.status}: ${result.message}`);
    }
  }

  /** Resolves to the finished batch, with the `seconds` from its 202 to its last result. */
  async solve(submission) {
    return this.ended(await this.post('batches', submission));
  }

  async ended(id) {
    for (;;) {
      await sleep(1000);
      const batch = await this.get(`batches/${id}`);
      if (!batch.finishedAt) continue;
      if (batch.counts.optimal !== batch.total) throw new Error(JSON.stringify(batch.counts));
      return {
        ...batch,
        seconds: (Date.parse(batch.finishedAt) - Date.parse(batch.createdAt)) / 1e3,
      };
    }
  }

  /** As `solve`, with what a scenario cost: Redis's bytes and CPU seconds, and the workers'. */
  async measure(submission) {
    const before = await this.usage();
    const batch = await this.solve(submission);
    // Redis's own figures need no wait, in which an idle worker would go on costing it.
    const own = await this.ofRedis();
    const after = { ...(await this.usage()), ...own };
    const each = Object.keys(after).map((key) => [key, (after[key] - before[key]) / batch.total]);
    return { ...batch, ...Object.fromEntries(each) };
  }

  async usage() {
    await sleep(REPORT_MILLISECONDS);
    const overview = await this.get('overview');
    const secondsOf = (members) => members.reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0);
    return {
      ...(await this.ofRedis()),
      workerSeconds: secondsOf(overview.workers),
      coordinatorSeconds: secondsOf(overview.coordinators),
    };
  }

  async ofRedis() {
    const info = await this.redis.info();
    const read = (field) => Number(new RegExp(`^${field}:(\\S+)`, 'm').exec(info)[1]);
    return {
      clock: performance.now() / 1000,
      bytes: read('used_memory'),
      traffic: read('total_net_input_bytes') + read('total_net_output_bytes'),
      // Rewrites of the append-only file are a child's work, on another core.
      redisSeconds: read('used_cpu_user') + read('used_cpu_sys'),
    };
  }
}
