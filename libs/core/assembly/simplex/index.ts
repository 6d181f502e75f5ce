// The simplex method's entries. An instance of this module holds one LP at a time.
import { arenaTop, freeAll, freeFrom } from './arena';
import * as bookmark from './bookmark';
import { Presolve } from './presolve/index';
import { Program } from './program';
import { Simplex } from './simplex';
import { Outcome } from './tableau';

/** An LP of which presolve leaves more than this share is solved as it is. */
const WORTH_REDUCING: f64 = 0.9;

let program = changetype<Program>(0);
/** It is set while `simplex` works on the reduced LP. */
let presolve = changetype<Presolve>(0);
let simplex = changetype<Simplex>(0);
/** Where the program's arrays end. */
let floor: usize = 0;
let isScaled = false;
let earlierPivots = 0;
let earlierWork: f64 = 0;

/** Makes room for an LP. The result is the address of its arrays' addresses, in `Program`'s order. */
export function create(rows: i32, columns: i32, entries: i32, scales: bool): usize {
  freeAll();
  program = new Program(rows, columns, entries);
  floor = arenaTop();
  isScaled = scales;
  discard();
  earlierPivots = 0;
  earlierWork = 0;
  return changetype<usize>(program);
}

export function matrixChanged(): void {
  if (presolve) postsolve();
  if (simplex) simplex.matrixChanged();
}

export function basisChanged(): void {
  if (presolve) discard();
  if (simplex) simplex.basisChanged();
}

/** Only the first solve, from the basis of all rows, may be presolved. */
export function begin(isCold: bool, presolves: bool): void {
  if (presolve) postsolve();
  if (isCold && presolves) {
    presolve = new Presolve(program);
    if (presolve.reduce() < WORTH_REDUCING) simplex = new Simplex(presolve.toProgram(), isScaled);
    else discard();
  }
  if (!simplex) simplex = new Simplex(program, isScaled);
  simplex.begin(isCold);
}

export function beginPolish(): void {
  simplex.beginPolish();
}

/** Goes on for about so much work. */
export function advance(work: f64): Outcome {
  const outcome = simplex.advance(work);
  if (outcome == Outcome.Running || !presolve) return outcome;
  begin(false, false);
  return advance(work);
}

/** After a solve: keeps the LP with its basis and factor, in place of any that was kept. */
export function mark(): void {
  bookmark.mark(simplex);
}

/** Goes back to what was kept. The counts go on. */
export function recall(): void {
  const pivotsSoFar = pivots();
  const workSoFar = work();
  bookmark.recall();
  earlierPivots += pivotsSoFar - pivots();
  earlierWork += workSoFar - work();
}

export function bytes(): usize {
  return bookmark.bytes();
}

export function pivots(): i32 {
  return earlierPivots + (simplex ? simplex.tableau.pivots : 0);
}

export function work(): f64 {
  return earlierWork + (simplex ? simplex.tableau.factor.work : 0);
}

function postsolve(): void {
  presolve.undo(simplex.tableau.program);
  earlierPivots = pivots();
  earlierWork = work();
  discard();
}

function discard(): void {
  presolve = changetype<Presolve>(0);
  simplex = changetype<Simplex>(0);
  bookmark.unmark();
  freeFrom(floor);
}
