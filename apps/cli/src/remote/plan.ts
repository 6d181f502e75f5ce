import { setTimeout as sleep } from 'node:timers/promises';
import type { Target } from '#batch/output/target.js';
import { savePlan } from '#batch/plan/save.js';
import { hasEnded } from '#cluster/wire/batch.js';
import type { PlanStatus } from '#cluster/wire/plan.js';
import { EXIT, exitCodeOfSolve } from '../exit.js';
import { describePlan } from '../text/plan.js';
import { StatusLine } from '../text/status-line.js';
import { note } from '../text/terminal.js';
import { type Client, pathOf } from './client.js';
import { describePlanStatus, showWarnings } from './status.js';
import { Waits } from './waits.js';

const LOOK_MILLISECONDS = 200;
const LISTED = 15;

export function readPlan(client: Client, id: string): Promise<PlanStatus> {
  return client.patiently(() => client.json(`${pathOf(id)}?history=true`));
}

export async function waitForPlan(client: Client, id: string): Promise<PlanStatus> {
  const line = new StatusLine();
  client.tell = (text) => line.note(text);
  try {
    for (const waits = new Waits('plan', client.tell); ;) {
      const plan = await readPlan(client, id);
      if (hasEnded(plan)) return plan;
      waits.see(plan);
      if (line.isDue) line.show(describePlanStatus(plan));
      await sleep(LOOK_MILLISECONDS);
    }
  } finally {
    line.clear();
    client.tell = note;
  }
}

/** On standard error, as standard output holds the id alone. */
export function showDecision({ name, sense, result }: PlanStatus): void {
  if (result) process.stderr.write(`${describePlan(name, sense, result, LISTED)}\n`);
}

/** Writes the result, if there is one by now. Gives the exit code. */
export async function concludePlan(plan: PlanStatus, target?: Target): Promise<number> {
  const { name, sense, result, history } = plan;
  showWarnings(plan.warnings);
  note(describePlanStatus(plan));
  if (!result) {
    note('There is no result yet. Add --wait for it, or cancel the plan for its best so far.');
    return EXIT.other;
  }
  if (target) {
    await savePlan(target, { title: name, sense, result, history });
    note(`Wrote ${target.label}`);
  }
  return exitCodeOfSolve(result.status);
}
