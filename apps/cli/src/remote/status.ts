import { writeStdout } from '#batch/output/stdout.js';
import type { BatchStatus } from '#cluster/wire/batch.js';
import type { Overview } from '#cluster/wire/overview.js';
import { stateOf } from '#cluster/wire/plan-state.js';
import type { PlanStatus } from '#cluster/wire/plan.js';
import { InputError } from '#core/model/errors.js';
import { formatGap, formatNumber, formatSeconds } from '#formats/words/numbers.js';
import { boundsInWords } from '../text/plan-progress.js';
import { describeCounts } from '../text/progress.js';
import { formatTable } from '../text/table.js';
import { note, printable } from '../text/terminal.js';
import { Client, pathOf, type ServerFlags } from './client.js';

export interface StatusFlags extends ServerFlags {
  readonly json?: boolean;
  readonly plans?: boolean;
}

export async function showStatus(id: string | undefined, flags: StatusFlags): Promise<void> {
  const client = new Client(flags);
  if (id !== undefined) return show(await client.json(pathOf(id)), flags);
  const listing = flags.plans ? listPlans : listBatches;
  await writeStdout(`${await listing(client, flags)}\n`);
}

export async function cancel(id: string, flags: StatusFlags): Promise<void> {
  await show(await new Client(flags).json(`${pathOf(id)}/cancel`, { method: 'POST' }), flags);
}

export async function remove(id: string, flags: ServerFlags): Promise<void> {
  await new Client(flags).request(pathOf(id), { method: 'DELETE' });
  note(`Deleted ${id}`);
}

export function showWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) note(`warning: ${warning}`);
}

/** Such as "farm: running. Cycle 12: best 40, bound 39, gap 2.5e-2, 3 s". */
export function describePlanStatus(plan: PlanStatus): string {
  const { name, seconds, waitingFor, result } = plan;
  const why = result?.message ?? (waitingFor && `waiting for ${waitingFor}`);
  const head = `${name}: ${stateOf(plan)}${why ? ` (${why})` : ''}`;
  if (seconds === undefined || (result && result.objective === undefined)) return head;
  return `${head}. ${boundsInWords({ ...plan, seconds })}`;
}

/** Such as "plan: running, 40 of 100 (39 optimal, 1 infeasible), 3 s left". */
export function describeBatch(batch: BatchStatus): string {
  const { name, state, done, counts, secondsLeft, waitingFor } = batch;
  const byStatus = done > 0 ? ` (${describeCounts(counts)})` : '';
  const left = secondsLeft === undefined ? '' : `, ${formatSeconds(secondsLeft)} left`;
  const why = waitingFor === undefined ? '' : `, waiting for ${waitingFor}`;
  return `${name}: ${state}, ${progressOf(batch)}${byStatus}${left}${why}`;
}

function show(status: BatchStatus | PlanStatus, { json }: StatusFlags): Promise<void> {
  const words = 'cycles' in status ? describePlanStatus(status) : describeBatch(status);
  return writeStdout(`${json ? JSON.stringify(status) : printable(words)}\n`);
}

/** In words, the plans follow. */
async function listBatches(client: Client, { json }: StatusFlags): Promise<string> {
  const batches = await client.json<BatchStatus[]>('v1/batches');
  if (json) return JSON.stringify(batches);
  const plans = await client.json<PlanStatus[]>('v1/plans').catch((error: unknown) => {
    // A coordinator of an earlier release has no such route.
    if (error instanceof InputError) return [];
    throw error;
  });
  const parts = [tableOf(batches), ...(plans.length > 0 ? [tableOfPlans(plans)] : [])];
  const { stall, resetAt, pending } = await client.json<Overview>('v1/overview');
  const isNews = stall && (stall.cause !== 'no-worker' || pending > 0);
  if (isNews) parts.push(printable(`The cluster is waiting for ${stall.waitingFor}.`));
  if (resetAt) parts.push(`The store was reset at ${resetAt}, and lost what it had until then.`);
  return parts.join('\n\n');
}

async function listPlans(client: Client, { json }: StatusFlags): Promise<string> {
  const plans = await client.json<PlanStatus[]>('v1/plans');
  return json ? JSON.stringify(plans) : tableOfPlans(plans);
}

function tableOfPlans(plans: readonly PlanStatus[]): string {
  if (plans.length === 0) return 'There are no plans.';
  const rows = plans.map((plan) => {
    const { id, cycles, gap, createdAt, name } = plan;
    return [
      id,
      stateOf(plan),
      formatNumber(cycles),
      gap === undefined ? '' : formatGap(gap),
      createdAt,
      name,
    ];
  });
  const headings = ['plan', 'state', 'cycles', 'gap', 'submitted', 'name'];
  return formatTable([headings, ...rows], 'llrrll').join('\n');
}

function tableOf(batches: readonly BatchStatus[]): string {
  if (batches.length === 0) return 'There are no batches.';
  const rows = batches.map((one) => [one.id, one.state, progressOf(one), one.createdAt, one.name]);
  return formatTable([['id', 'state', 'done', 'submitted', 'name'], ...rows], 'llrll').join('\n');
}

function progressOf({ done, total }: BatchStatus): string {
  return `${formatNumber(done)} of ${formatNumber(total)}`;
}
