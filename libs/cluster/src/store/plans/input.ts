// A plan's model and scenarios: stored in pages that nobody sees, and then opened in one step.
import type { Redis } from 'ioredis';
import type { PlanSetup } from '#batch/plan/setup.js';
import type { PlanSpec } from '#formats/stochastic/plan-problem.js';
import type { Scenario } from '#formats/types.js';
import type { Blocks } from '../blocks.js';
import { ClaimLost, stored } from '../errors.js';
import { scenarioBlock } from '../input.js';
import { planKey, PLANS_KEYS } from '../keys.js';
import { decodeSource, encodeSource } from '../models.js';
import { type Idempotency, type Opened, UPLOAD_MILLISECONDS } from '../uploads.js';
import type { PlanFacts } from './plans.js';
import { planScript } from './script.js';

/** The version of one plan's keys, and of its jobs. */
const FORMAT = 'genlp-plan-store/2';
/** It is the same, but never has a `home`. */
const OLD_FORMAT = 'genlp-plan-store/1';
const PAGE_CHARACTERS = 1_000_000;

export type PlanInput = Omit<PlanSetup, 'plugins'>;

export interface PlanOpening {
  readonly facts: PlanFacts;
  readonly retention: number;
  readonly maxQueued: number;
  readonly idempotency?: Idempotency;
}

/**
 * The first page. The model is the second, and listed scenarios fill the others. With a `home`,
 * those are blocks in the storage, and Redis has their names.
 */
type Head = PlanSpec & { readonly format: string; readonly home?: string };
type Page = [scenario: Scenario, probability: number][];

const add = planScript<null>(`
call('RPUSH', input, ARGV[2])
call('PEXPIRE', input, ${UPLOAD_MILLISECONDS})
if ARGV[3] ~= '' then call('ZADD', tenants, now() + ${UPLOAD_MILLISECONDS}, id) end`);

const open = planScript<Opened>(`
local pages, facts, scenarios, retention, maxQueued, key, body = unpack(ARGV, 2)
if call('LLEN', input) ~= tonumber(pages) then return redis.error_reply('the upload has expired') end
local function refuse(why)
  call('UNLINK', input)
  call('ZADD', tenants, 'XX', now(), id)
  return why
end
if key ~= '' and call('HEXISTS', idempotency, key) == 1 then return refuse('repeated') end
local queued = tonumber(scenarios)
for _, count in ipairs(call('HVALS', open)) do queued = queued + count end
if queued > tonumber(maxQueued) then return refuse('full') end
local time = now()
call('HSET', status, 'facts', facts, 'state', 'queued', 'retention', retention, 'createdAt', time)
if key ~= '' then
  call('HSET', idempotency, key, id)
  call('HSET', status, 'key', key, 'body', body)
end
call('PERSIST', input)
call('ZADD', tenants, 'XX', '+inf', id)
call('ZADD', plans, time, id)
call('HSET', open, id, scenarios)
return 'opened'`);

export async function openPlan(
  blocks: Blocks,
  id: string,
  { source, spec }: PlanInput,
  { facts, retention, maxQueued, idempotency }: PlanOpening,
): Promise<Opened> {
  const { redis } = blocks;
  const { listed, ...rule } = spec.scenarios;
  const home = listed && (await blocks.home());
  let pages = 0;
  const push = (page: string | Buffer): Promise<number> =>
    add(redis, id, [page, home ?? '']).then(() => pages++);
  await push(JSON.stringify({ format: FORMAT, home, ...spec, scenarios: rule } satisfies Head));
  await push(encodeSource(source).bytes);
  for (const page of listed ? pagesOf(listed) : []) {
    const name = scenarioBlock(pages);
    if (home) await blocks.put({ id, home }, name, page);
    await push(home ? name : page);
  }
  const { key = '', body = '' } = idempotency ?? {};
  const about = [JSON.stringify(facts), facts.scenarios, retention, maxQueued];
  return open(redis, id, [pages, ...about, key, body]);
}

/** The plan that an Idempotency-Key has made, with the digest of the body that made it. */
export async function findEarlierPlan(
  redis: Redis,
  key: string,
): Promise<{ id: string; body: string | null } | undefined> {
  const id = await stored(redis.hget(PLANS_KEYS.idempotency, key));
  if (id === null) return undefined;
  return { id, body: await stored(redis.hget(planKey(id, 'status'), 'body')) };
}

/** Page by page, so that a large one does not hold Redis up. */
export async function readPlanInput(blocks: Blocks, id: string): Promise<PlanInput> {
  const { redis } = blocks;
  const key = planKey(id, 'input');
  const pageAt = async (place: number): Promise<Buffer> => {
    const page = await stored(redis.lindexBuffer(key, place));
    if (!page) throw new ClaimLost('the plan has ended');
    return page;
  };
  const pages = await stored(redis.llen(key));
  const { format, home, ...spec } = JSON.parse(String(await pageAt(0))) as Head;
  if (format !== FORMAT && format !== OLD_FORMAT) {
    throw new Error(`it is stored as ${format}, and this genlp reads ${FORMAT}`);
  }
  const source = decodeSource(await pageAt(1));
  if (pages === 2) return { source, spec };
  const listed = { scenarios: [] as Scenario[], probabilities: [] as number[] };
  for (let place = 2; place < pages; place++) {
    const held = String(await pageAt(place));
    const page = home ? String(await blocks.get({ id, home }, held)) : held;
    for (const [scenario, probability] of JSON.parse(page) as Page) {
      listed.scenarios.push(scenario);
      listed.probabilities.push(probability);
    }
  }
  return { source, spec: { ...spec, scenarios: { ...spec.scenarios, listed } } };
}

function* pagesOf(listed: NonNullable<PlanSpec['scenarios']['listed']>): Generator<string> {
  let page: Page = [];
  let characters = 0;
  for (const [place, scenario] of listed.scenarios.entries()) {
    page.push([scenario, listed.probabilities[place]]);
    characters += scenario.text.length;
    if (characters < PAGE_CHARACTERS && place < listed.scenarios.length - 1) continue;
    yield JSON.stringify(page);
    [page, characters] = [[], 0];
  }
}
