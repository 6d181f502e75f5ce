// Column generation: Dantzig's generalized programming. A master LP mixes columns, and its prices go to
// a subproblem that returns the best new one. A norm may instead be held by outer approximation, which
// is the same on the dual. Numbers in brackets are the equations of Dantzig's paper.
//
// π: the master's prices. c̄: the reduced costs. (γ, P): a column's cost and entries. λ: its amount.
import { LpFault, LpMemoryFault } from '../../numeric/lp/linear-program.js';
import { type LinearResult, lpFormOf, solveRelaxation } from '../common/linear-relaxation.js';
import { hasDrifted, snapped } from '../common/snap.js';
import type { Candidate } from '../../model/candidate.js';
import type { Certificate } from '../../proof/certificate.js';
import { certifyPolished } from '../common/polish.js';
import { certify } from '../../proof/judge.js';
import { linearised } from '../../model/row-terms.js';
import { unitsOf } from '../../model/units.js';
import type { Outcome, Task, Verdict } from '../common/task.js';
import { plainConflict } from '../common/proven-conflict.js';
import { findConflict } from './conflict.js';
import { distanceOf } from './incumbent.js';
import type { Restored } from './checkpoint.js';
import { type Ending, Loop } from './loop.js';
import { Master } from './master.js';
import { type Settings, settingsFor, setUp, unitsFor } from './setup.js';
import { type Lift, phaseOne } from './phase-one.js';
import { type Polish, RunState } from './run-state.js';

/**
 * Columns that are charged this much less than they cost lead to prices that pass the test (17)
 * with room to spare. That proves a bound where LP (8) is unbounded, or the first master stalled.
 */
const FIRST_DISCOUNT = 1 / 32;

/** A seed this many times its variables' typical sizes is trusted only if its gap is small. */
const RUNAWAY = 1e5;
/** A gap or violation under this marks a point as near enough to build a master around. */
const NEAR = 1e-3;

type Attempt =
  | Ending
  | { readonly kind: 'infeasible'; readonly verdict: Verdict }
  | { readonly kind: 'too large'; readonly cause: string };

/**
 * Solves by the master LP and pricing, from a checkpoint where there is one.
 * `seed` is a point with prices that Newton's method could not get certified.
 */
export async function generateColumns(
  task: Task,
  seed?: Candidate,
  polish?: Polish,
): Promise<Outcome> {
  const conflict = plainConflict(task.model);
  if (conflict) return { status: 'infeasible', conflict, cycles: 0 };
  const run = new RunState(task, polish);
  const { model, options } = task;
  if (model.rowOf) {
    const start = await phaseOne(task, (own, lift) => solveWidened(own, lift, polish));
    run.cycles = start.cycles;
    if (start.conflict)
      return { status: 'infeasible', conflict: start.conflict, cycles: run.cycles };
    run.incumbent.interior = start.point;
    if (start.point) run.incumbent.offerPoint(start.point);
  }
  const given = seed && certifyPolished(model, seed, options.tolerance);
  if (given) offerSeed(run, given);
  const verdict = await throughSettings(run, await resume(run));
  const { cycles } = run;
  const improved = verdict.status === 'optimal' && verdict.certificate.error <= (given?.error ?? 0);
  if (given?.optimal && !improved) return { status: 'optimal', certificate: given, cycles };
  return { ...verdict, cycles };
}

async function solveWidened(task: Task, lift: Lift, polish?: Polish): Promise<Outcome> {
  const certificate = await polish?.(task);
  if (certificate?.optimal) return { status: 'optimal', certificate, cycles: 0 };
  const run = new RunState(task, polish, lift);
  if (certificate) offerSeed(run, certificate);
  return { ...(await throughSettings(run)), cycles: run.cycles };
}

/** On a model with no optimum Newton's iterates run away, and would spoil the master's units. */
function offerSeed({ task, incumbent }: RunState, seed: Certificate): void {
  const { model, options } = task;
  if (hasDrifted(model, seed, options.tolerance)) return;
  const typical = unitsOf(model).variable;
  const modest = seed.point.every((x, j) => Math.abs(x) <= RUNAWAY * typical[j]);
  if (modest || distanceOf(model, seed) < NEAR) incumbent.offer(seed);
}

async function resume(run: RunState): Promise<Restored | undefined> {
  const { model, options, budget } = run.task;
  const restored = await run.checkpointer.load();
  if (!restored) return undefined;
  budget.resumeAt(restored.progress.seconds);
  run.cycles = restored.progress.cycles;
  run.attempt = restored.plan;
  run.linearPrices = restored.linearPrices;
  run.resumed = true;
  run.incumbent.offer(certify(model, restored.best, options.tolerance));
  return restored;
}

async function throughSettings(run: RunState, restored?: Restored): Promise<Verdict> {
  const { task, incumbent } = run;
  const { model, options } = task;
  const all = settingsFor(model, options.method);
  let cause = 'no master LP was left to try';
  for (; run.attempt < all.length && !incumbent.optimal && !run.stop; run.attempt++) {
    const ending = await attempt(
      run,
      all[run.attempt],
      restored?.plan === run.attempt ? restored : undefined,
    );
    if (ending.kind === 'infeasible') return ending.verdict;
    if (ending.kind === 'unbounded' && incumbent.best?.feasible) {
      return { status: 'unbounded', ray: ending.ray, point: incumbent.best.point };
    }
    if (ending.kind !== 'stalled' && ending.kind !== 'too large') continue;
    cause = ending.cause;
    if (ending.kind === 'too large') break;
    if (!task.budget.stop) await run.polishNow();
    if (incumbent.best) incumbent.offer(snapped(model, incumbent.best, options.tolerance));
  }
  const best = incumbent.best && snapped(model, incumbent.best, options.tolerance);
  if (best?.optimal) return { status: 'optimal', certificate: best };
  const { stop } = run;
  return stop
    ? { status: 'limit', message: stop, best }
    : { status: 'failed', message: cause, best };
}

async function attempt(run: RunState, settings: Settings, restored?: Restored): Promise<Attempt> {
  try {
    return restored ? await goOn(run, settings, restored) : await begin(run, settings);
  } catch (error) {
    if (error instanceof LpMemoryFault) return { kind: 'too large', cause: error.message };
    if (error instanceof LpFault) return { kind: 'stalled', cause: error.message };
    throw error;
  }
}

async function begin(run: RunState, settings: Settings): Promise<Attempt> {
  const { model } = run.task;
  const known = run.incumbent.best;
  const first = await firstBasis(run, settings);
  if (first.status === 'stopped') return { kind: 'stopped' };
  if (first.status !== 'optimal') return explainInfeasible(run, settings);
  const interior = (run.incumbent.interior ??= run.lift?.(first.point));
  const vertex = run.incumbent.offerPoint(first.point);
  const near = known && (known.violation < NEAR || run.incumbent.distance < NEAR) ? known : vertex;
  const master = await Master.create(setUp(model, settings, near));
  return withMaster(run, master, () => {
    const { form } = master.setup;
    master.begin(first.point, first.basis);
    const needsSlack = !run.linearPrices || run.attempt > 0;
    if (needsSlack && settings.inner.includes(true)) master.discount = FIRST_DISCOUNT;
    if (near !== vertex) {
      const point = form.fromPoint(near.point);
      master.addForEach((approximation) => approximation.proposalsAround(point));
    }
    if (!settings.practical) return;
    if (interior) {
      // Columns in a row make the master feasible only if they can mix a point that meets it.
      const inside = form.fromPoint(interior);
      master.addForEach((own) => (own.adds === 'columns' ? own.proposalsAround(inside) : []));
    }
    const point = form.fromPoint(vertex.point);
    master.addForEach((approximation) => approximation.proposalsAt(point));
  });
}

async function goOn(run: RunState, settings: Settings, restored: Restored): Promise<Attempt> {
  const near = run.incumbent.offerPoint(restored.best.point);
  const master = await Master.create(setUp(run.task.model, settings, near));
  return withMaster(run, master, () => {
    master.discount = restored.discount;
    master.add(restored.proposals);
    master.setBasis(restored.basis);
    run.report(master);
  });
}

async function withMaster(run: RunState, master: Master, fill: () => void): Promise<Ending> {
  try {
    fill();
    return await new Loop(run, master).untilEnd();
  } finally {
    master.dispose();
  }
}

/** LP (8). It may be unbounded where the model is not, and then any feasible basis serves. */
async function firstBasis(run: RunState, settings: Settings): Promise<LinearResult> {
  const { model, budget } = run.task;
  const form = lpFormOf(model, unitsFor(model, settings), settings.inner);
  model.rowOf?.forEach((row, k) => {
    // Without a term that may be negative, its row could ask too much.
    if (row < 0 || model.terms[k].outer.cone) return;
    form.rowLower[row] = -Infinity;
    form.rowUpper[row] = Infinity;
  });
  const linear = await solveRelaxation(form, budget, settings.options);
  if (linear.status === 'optimal') run.linearPrices = linear.prices;
  if (linear.status === 'optimal' || linear.status === 'stopped') return linear;
  return solveRelaxation(form, budget, settings.options, new Float64Array(form.columns));
}

async function explainInfeasible({ task }: RunState, settings: Settings): Promise<Attempt> {
  const { model, budget } = task;
  const duals =
    model.rowOf && model.terms.map((term) => term.project(new Float64Array(term.dualSize)));
  const units = unitsFor(model, settings);
  const conflict = await findConflict(linearised(model, duals), budget, units, settings.options);
  if (conflict)
    return {
      kind: 'infeasible',
      verdict: { status: 'infeasible', conflict: { ...conflict, duals } },
    };
  return {
    kind: 'stalled',
    cause: 'the LP found no feasible point, and no conflict could be proven',
  };
}
