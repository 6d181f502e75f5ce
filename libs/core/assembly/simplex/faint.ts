// The judge measures each sum by its own parts, however small. So a violation that is far under the
// tolerance may still spoil a proof. These searches find one that would, so that a pivot can end it.
import { Reals, reals } from './arrays';
import { ENTRY, indexAt, List, valueAt } from './lists';
import { FREE, Tableau } from './tableau';

/** Smaller values are what refinement leaves of a zero. */
export const FAINTEST: f64 = 1e-20;
/** The shares of their parts to which a row and a reduced cost are to be met. */
const OF_ROW: f64 = 1e-11;
const STRICTLY_OF_ROW: f64 = 2e-14;
const OF_REDUCED_COST: f64 = 1e-13;
/** The same for a limit that is not 0, which may be far smaller than the parts. */
const OF_LIMIT: f64 = 1e-9;

@unmanaged
export class FaintViolations {
  /** By row or by variable: the sum of its parts' magnitudes. */
  private readonly gross: Reals;

  constructor(private readonly tableau: Tableau) {
    this.gross = reals(tableau.size);
  }

  /** The position of a basic variable that misses a limit by much of that limit, or −1. */
  ofLimit(): i32 {
    const tableau = this.tableau;
    for (let p = 0, end = tableau.positions; p < end; p++) {
      const value = tableau.basic[p];
      const limit = max(tableau.basicLower[p], min(tableau.basicUpper[p], value));
      if (abs(value - limit) > OF_LIMIT * abs(limit) && abs(limit) > FAINTEST) return p;
    }
    return -1;
  }

  /** The position of a basic variable that would spoil a row if it were put on its bound, or −1. */
  primal(isStrict: bool): i32 {
    const share = isStrict ? STRICTLY_OF_ROW : OF_ROW;
    const tableau = this.tableau;
    this.gross.fill(0, tableau.rows);
    for (let j = 0; j < tableau.size; j++) this.addParts(tableau.byColumn[j], tableau.x[j]);
    for (let p = 0; p < tableau.positions; p++) {
      if (tableau.head[p] >= 0) this.addParts(tableau.byColumn[tableau.head[p]], tableau.basic[p]);
    }
    for (let p = 0; p < tableau.positions; p++) {
      const value = tableau.basic[p];
      const excess = max(tableau.basicLower[p] - value, value - tableau.basicUpper[p]);
      if (excess > FAINTEST && this.spoils(tableau.byColumn[tableau.head[p]], excess / share))
        return p;
    }
    return -1;
  }

  /** The variable or row whose reduced cost has the wrong sign by most, where that is felt, or −1. */
  dual(): i32 {
    const tableau = this.tableau;
    const columns = tableau.columns;
    const d = tableau.reducedCosts;
    for (let j = 0; j < tableau.size; j++) this.gross[j] = abs(tableau.cost[j]);
    for (let i = 0; i < tableau.rows; i++) this.addParts(tableau.byRow[i], d[columns + i]);
    let best = -1;
    let largest = FAINTEST;
    for (let j = 0; j < tableau.size; j++) {
      const way = tableau.direction[j];
      const gain = way == FREE ? abs(d[j]) : -(way as f64) * d[j];
      if (!(gain > largest)) continue;
      const felt = gain / OF_REDUCED_COST;
      if (j < columns ? felt <= this.gross[j] : !this.spoils(tableau.byRow[j - columns], felt))
        continue;
      best = j;
      largest = gain;
    }
    return best;
  }

  private addParts(line: List, amount: f64): void {
    for (let e = line.first; e < line.end && amount != 0; e += ENTRY) {
      this.gross[indexAt(e)] += abs(amount * valueAt(e));
    }
  }

  private spoils(line: List, amount: f64): bool {
    for (let e = line.first; e < line.end; e += ENTRY) {
      if (abs(amount * valueAt(e)) > this.gross[indexAt(e)]) return true;
    }
    return false;
  }
}
