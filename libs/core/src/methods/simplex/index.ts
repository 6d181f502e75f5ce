// The simplex method for a model with no terms, each scenario from the last one's basis: dual steps
// after a change of limits (Lemke, 1954), and primal steps after a change of costs (Dantzig, 1951).
// A row of B⁻¹ that allows no pivot is a conflict, and a column that allows none is a ray.
import type { Model } from '../../model/model.js';
import { roughUnitsOf } from '../../model/units.js';
import { isInstanceFull } from '../../numeric/kernels/instantiate.js';
import type { Simplex, SimplexStatus } from '../../numeric/simplex/index.js';
import { dot } from '../../numeric/vector.js';
import { certify, isFeasible } from '../../proof/judge.js';
import { certifyPolished } from '../common/polish.js';
import { plainConflict, provenConflict } from '../common/proven-conflict.js';
import { provenRay } from '../common/proven-ray.js';
import { hasDrifted } from '../common/snap.js';
import type { Task, Verdict } from '../common/task.js';
import { LoadedModel } from './loaded-model.js';

/** It leaves a model to Newton's method after so many entries, and so many passes over the matrix. */
const MOST_WORK = 3e9;
const MOST_PASSES = 10_000;
/** A vertex is polished if it misses a row by more, though the judge allows it: rounding is less. */
const EXACT = 1e-11;

export class WarmSimplex {
  private kept?: LoadedModel;

  /** A proven verdict, or nothing where another method must try. */
  async solve(task: Task): Promise<Verdict | undefined> {
    const { model, options } = task;
    // Taken out while in use: solves that overlap must not share arrays.
    const last = this.kept;
    this.kept = undefined;
    try {
      let loaded = last
        ? await last.changeTo(model, (simplex) => run(simplex, task))
        : new LoadedModel(model);
      let ending = await attempt(loaded.simplex, task);
      if (ending === 'unproven' && loaded === last) {
        // The units were fitted to an earlier scenario.
        loaded = loaded.replacedBy(model);
        ending = await attempt(loaded.simplex, task);
      }
      if (options.cold) loaded.simplex.release();
      else this.kept = loaded;
      return typeof ending === 'string' ? undefined : ending;
    } catch (error) {
      if (isInstanceFull(error)) return undefined;
      throw error;
    }
  }
}

async function attempt(simplex: Simplex, task: Task): Promise<Verdict | 'stalled' | 'unproven'> {
  simplex.begin();
  const status = await run(simplex, task);
  if (status === 'stalled') return status;
  // Where the judge objects, a few more pivots cost less than sweeping the answer.
  const verdict = proven(task, simplex, status, certify);
  if (!verdict && status === 'unbounded')
    return (await fromOtherPoint(simplex, task)) ?? 'unproven';
  const isExact = verdict?.status === 'optimal' && verdict.certificate.violation <= EXACT;
  if (isExact || status !== 'optimal') return verdict ?? 'unproven';
  simplex.beginPolish();
  const sharper = proven(task, simplex, await run(simplex, task));
  if (sharper || verdict?.status !== 'optimal') return sharper ?? 'unproven';
  // The first answer stands unless it owed its objective to the violation.
  const { value, scale } = verdict.certificate;
  const loss = Math.abs(dot(simplex.cost, simplex.point) - value);
  return loss <= task.options.tolerance * scale ? verdict : 'unproven';
}

/** Where a ray holds but its start does not, any feasible point will do. */
async function fromOtherPoint(simplex: Simplex, task: Task): Promise<Verdict | undefined> {
  const cost = simplex.cost.slice();
  simplex.cost.fill(0);
  simplex.beginPolish();
  const status = await run(simplex, task);
  simplex.cost.set(cost);
  return proven(task, simplex, status === 'optimal' ? 'unbounded' : status);
}

async function run(simplex: Simplex, { model, budget }: Task): Promise<SimplexStatus> {
  const { rows, columns, start } = model.matrix;
  const mostWork = simplex.work + MOST_WORK + MOST_PASSES * (rows + columns + start[columns]);
  if (budget.stop) return 'stalled';
  for (;;) {
    const status = simplex.advance();
    if (status) return status;
    await budget.breathe();
    if (budget.stop || simplex.work > mostWork) return 'stalled';
  }
}

function proven(
  task: Task,
  simplex: Simplex,
  status: SimplexStatus,
  judge = certifyPolished,
): Verdict | undefined {
  const { model } = task;
  const { tolerance } = task.options;
  const { point, prices } = simplex;
  switch (status) {
    case 'optimal': {
      const certificate = judge(model, { point, prices, duals: [] }, tolerance);
      const holds = certificate.optimal && !hasDrifted(model, certificate, tolerance);
      return holds ? { status, certificate } : undefined;
    }
    case 'infeasible':
      return infeasible(model, prices);
    case 'unbounded': {
      const ray = provenRay(model, simplex.ray, roughUnitsOf(model));
      const holds = ray && isFeasible(model, point, tolerance);
      return holds ? { status, ray, point: point.slice() } : undefined;
    }
    case 'stalled':
      return undefined;
  }
}

function infeasible(model: Model, multipliers: Float64Array): Verdict | undefined {
  const units = roughUnitsOf(model);
  const inUnits = multipliers.map((multiplier, i) => multiplier * units.row[i]);
  const conflict = plainConflict(model) ?? provenConflict(model, inUnits, units);
  return conflict && { status: 'infeasible', conflict };
}
