// The entries of complementary pivoting. An instance of this module holds one problem at a time.
import { freeAll } from '../simplex/arena';
import { Problem } from './problem';
import { Outcome, Rounds } from './rounds';

let problem = changetype<Problem>(0);
let rounds = changetype<Rounds>(0);

/** Makes room for a problem. The result is the address of its arrays' addresses, in `Problem`'s order. */
export function create(rows: i32, columns: i32, entries: i32): usize {
  freeAll();
  problem = new Problem(rows, columns, entries);
  rounds = changetype<Rounds>(0);
  return changetype<usize>(problem);
}

/** After any change to A or h. */
export function matrixChanged(): void {
  if (!rounds) rounds = new Rounds(problem);
  rounds.basis.loadMatrix();
  rounds.isFactorised = false;
}

export function startAtPoint(): void {
  rounds.basis.startAtPoint();
  rounds.isFactorised = false;
}

export function begin(radius: f64, tolerance: f64): void {
  rounds.begin(radius, tolerance);
}

export function advance(work: f64): Outcome {
  return rounds.advance(work);
}

export function kappa(): f64 {
  return rounds.basis.kappa;
}

export function pivots(): i32 {
  return rounds.path.pivots;
}

export function work(): f64 {
  return rounds.basis.factor.work;
}
