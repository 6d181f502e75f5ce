// The simplex method's entries. An instance of this module holds one LP at a time.
import { freeAll } from './arena';
import { Program } from './program';
import { Simplex } from './simplex';
import { Outcome } from './tableau';

let program = changetype<Program>(0);
let simplex = changetype<Simplex>(0);
let isScaled = false;

/** Makes room for an LP. The result is the address of its arrays' addresses, in `Program`'s order. */
export function create(rows: i32, columns: i32, entries: i32, scales: bool): usize {
  freeAll();
  program = new Program(rows, columns, entries);
  simplex = changetype<Simplex>(0);
  isScaled = scales;
  return changetype<usize>(program);
}

export function matrixChanged(): void {
  if (simplex) simplex.matrixChanged();
}

export function basisChanged(): void {
  if (simplex) simplex.basisChanged();
}

export function begin(isCold: bool, tolerance: f64): void {
  if (!simplex) simplex = new Simplex(program, isScaled);
  simplex.begin(isCold, tolerance);
}

export function advance(work: f64): Outcome {
  return simplex.advance(work);
}

export function pivots(): i32 {
  return simplex ? simplex.tableau.pivots : 0;
}

export function work(): f64 {
  return simplex ? simplex.tableau.factor.work : 0;
}
