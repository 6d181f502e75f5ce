// What a client submits during a chaos run, and how it knows the answers.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { demands, twins, twinsOptimum } from '../cluster/models.js';
import { FARMER } from '../cluster/plan-models.js';
import { clientOf } from '../support/cluster.js';

const sweep = (count) => [`constraints.demand.equal=1:${count}:${count}`];
const slowTwins = (delay) => twins({ kind: 'unruly', variables: ['x', 'y'], flat: true, delay });

/** In each, scenario i has the demand i + 1. The last is slow enough to become runs. */
export const BATCHES = [
  { model: twins(), scenarios: demands(3000) },
  { model: twins(), sweeps: sweep(20_000) },
  { model: twins(), sweeps: sweep(200), options: { method: 'cycles' } },
  { model: slowTwins(40), scenarios: demands(2), options: { method: 'cycles' } },
];

/** A newsvendor who pays 6 and gets 10, with demands of 1 to 500: it is best to order 200. */
const NEWSVENDOR = {
  model: {
    variables: { order: { cost: 6 }, sell: { cost: -10, stage: 2 } },
    constraints: { stock: { coefficients: { sell: 1, order: -1 }, max: 0 } },
  },
  sweeps: ['variables.sell.max=1:500:500'],
};

export const PLANS = [
  { body: FARMER, objective: -108390 },
  { body: NEWSVENDOR, objective: 6 * 200 - (10 * ((200 * 201) / 2 + 300 * 200)) / 500 },
];

/** A client that tries any coordinator, until one has answered. */
export class Customer {
  accepted = { batches: [], plans: [] };
  scenarios = 0;
  private tries = 0;
  private hasLeft = false;

  constructor(private readonly urls: () => string[]) {}

  leave() {
    this.hasLeft = true;
  }

  async call(path, init = {}) {
    for (;;) {
      if (this.hasLeft) throw new Error('the test is over');
      const urls = this.urls();
      const client = clientOf(() => urls[this.tries++ % urls.length]);
      const answer = await client
        .request(path, { ...init, signal: AbortSignal.timeout(20_000) })
        .then(async (response) => ({ status: response.status, text: await response.text() }))
        .catch(() => ({ status: 503, text: '' }));
      if (answer.status !== 503) return answer;
      await sleep(200);
    }
  }

  async read(path) {
    const { status, text } = await this.call(path);
    expect(status, `${path}: ${text.slice(0, 300)}`).toBe(200);
    return text;
  }

  async solveBatch(body) {
    const id = await this.submit('batches', body);
    const { total, counts } = await this.ended('batches', id);
    if (counts.optimal !== total) await this.checkBatch(id);
    this.scenarios += total;
    // A failover may take back an end. The last check comes when all is calm.
    return () => this.checkBatch(id);
  }

  async solvePlan({ body, objective }) {
    const id = await this.submit('plans', body);
    await this.ended('plans', id);
    return async () => {
      const { result } = await this.ended('plans', id);
      expect(result.status, `${id}: ${result.message}`).toBe('optimal');
      expect(result.objective / objective).toBeCloseTo(1, 5);
    };
  }

  private async checkBatch(id) {
    const { total, done, counts } = await this.ended('batches', id);
    const lines = (await this.read(`/v1/batches/${id}/results`)).trim().split('\n');
    const isRight = ({ index, status, objective }, place) =>
      index === place &&
      status === 'optimal' &&
      Math.abs(objective / twinsOptimum(place) - 1) < 1e-7;
    const wrong = lines.filter((line, place) => !isRight(JSON.parse(line), place));
    expect(wrong.slice(0, 3), id).toEqual([]);
    expect([lines.length, done, counts], id).toEqual([total, total, { optimal: total }]);
  }

  private async submit(kind, body) {
    const headers = { 'content-type': 'application/json', 'idempotency-key': randomUUID() };
    const request = { method: 'POST', headers, body: JSON.stringify(body) };
    const { status, text } = await this.call(`/v1/${kind}`, request);
    expect(status, text).toBe(202);
    const { id } = JSON.parse(text);
    this.accepted[kind].push(id);
    return id;
  }

  private async ended(kind, id) {
    for (; ; await sleep(300)) {
      const status = JSON.parse(await this.read(`/v1/${kind}/${id}`));
      if (status.finishedAt) return status;
    }
  }
}
