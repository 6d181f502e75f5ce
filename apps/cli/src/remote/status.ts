import { writeStdout } from '#batch/output/stdout.js';
import type { BatchStatus } from '#cluster/wire/batch.js';
import { formatNumber, formatSeconds } from '#formats/words/numbers.js';
import { describeCounts } from '../text/progress.js';
import { formatTable } from '../text/table.js';
import { printable } from '../text/terminal.js';
import { batchPath, Client, type ServerFlags } from './client.js';

export interface StatusFlags extends ServerFlags {
  readonly json?: boolean;
}

export async function showStatus(id: string | undefined, flags: StatusFlags): Promise<void> {
  const client = new Client(flags);
  if (id !== undefined) return show(await client.json(batchPath(id)), flags);
  const batches = await client.json<BatchStatus[]>('v1/batches');
  await writeStdout(`${flags.json ? JSON.stringify(batches) : tableOf(batches)}\n`);
}

export async function cancel(id: string, flags: StatusFlags): Promise<void> {
  await show(await new Client(flags).json(`${batchPath(id)}/cancel`, { method: 'POST' }), flags);
}

/** Such as "plan: running, 40 of 100 (39 optimal, 1 infeasible), 3 s left". */
export function describeBatch(batch: BatchStatus): string {
  const { name, state, done, counts, secondsLeft } = batch;
  const byStatus = done > 0 ? ` (${describeCounts(counts)})` : '';
  const left = secondsLeft === undefined ? '' : `, ${formatSeconds(secondsLeft)} left`;
  return `${name}: ${state}, ${progressOf(batch)}${byStatus}${left}`;
}

function show(batch: BatchStatus, { json }: StatusFlags): Promise<void> {
  return writeStdout(`${json ? JSON.stringify(batch) : printable(describeBatch(batch))}\n`);
}

function tableOf(batches: readonly BatchStatus[]): string {
  if (batches.length === 0) return 'There are no batches.';
  const rows = batches.map((one) => [one.id, one.state, progressOf(one), one.createdAt, one.name]);
  return formatTable([['id', 'state', 'done', 'submitted', 'name'], ...rows], 'llrll').join('\n');
}

function progressOf({ done, total }: BatchStatus): string {
  return `${formatNumber(done)} of ${formatNumber(total)}`;
}
