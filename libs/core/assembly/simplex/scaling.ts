import { Ints, ints, Reals, reals } from './arrays';
import { Program } from './program';

const PASSES = 3;
const EXPONENTS = 2048;

/** Units in which the entries, and the median cost and limit, are near 1. All are powers of two. */
@unmanaged
export class Scaling {
  /** By variable: a scaled amount times this is the caller's. */
  readonly unit: Reals;
  costUnit: f64 = 1;

  constructor(program: Program) {
    const size = program.columns + program.rows;
    this.unit = reals(size).fill(1, size);
  }

  /** It leaves arrays on the arena. */
  fit(program: Program): void {
    const unit = this.unit;
    const size = program.columns + program.rows;
    const least = reals(program.rows);
    const most = reals(program.rows);
    for (let pass = 0; pass < PASSES; pass++) {
      if (!this.fitRows(program, least, most) && pass == 0) break;
      this.fitColumns(program, pass == PASSES - 1);
    }
    const counts = ints(EXPONENTS);
    for (let j = 0; j < size; j++) {
      counts[exponentOf(program.lower[j] / unit[j])]++;
      counts[exponentOf(program.upper[j] / unit[j])]++;
    }
    const amount = median(counts);
    for (let j = 0; j < size; j++) unit[j] = powerOfTwo(unit[j]) * amount;
    counts.fill(0, EXPONENTS);
    for (let j = 0; j < program.columns; j++) counts[exponentOf(program.cost[j] * unit[j])]++;
    this.costUnit = median(counts);
  }

  /** Centres each row between its extremes. Gives false if every entry is ±1 as it is. */
  private fitRows(program: Program, least: Reals, most: Reals): bool {
    const unit = this.unit;
    let isUneven = false;
    least.fill(Infinity, program.rows);
    most.fill(0, program.rows);
    for (let j = 0; j < program.columns; j++) {
      for (let p = program.start[j], end = program.start[j + 1]; p < end; p++) {
        const i = program.index[p];
        const entry = abs(program.value[p]) * unit[j];
        if (entry == 0) continue;
        if (entry != 1) isUneven = true;
        if (entry < least[i]) least[i] = entry;
        if (entry > most[i]) most[i] = entry;
      }
    }
    for (let i = 0; i < program.rows; i++) {
      if (most[i] > 0) unit[program.columns + i] = sqrt(least[i]) * sqrt(most[i]);
    }
    return isUneven;
  }

  private fitColumns(program: Program, byLargest: bool): void {
    const unit = this.unit;
    const columns = program.columns;
    for (let j = 0; j < columns; j++) {
      let least: f64 = Infinity;
      let most: f64 = 0;
      for (let p = program.start[j], end = program.start[j + 1]; p < end; p++) {
        const entry = abs(program.value[p]) / unit[columns + program.index[p]];
        if (entry < least && entry > 0) least = entry;
        if (entry > most) most = entry;
      }
      if (most > 0) unit[j] = 1 / (byLargest ? most : sqrt(least) * sqrt(most));
    }
  }
}

function exponentOf(value: f64): i32 {
  return ((reinterpret<u64>(value) >> 52) as i32) & (EXPONENTS - 1);
}

function powerOfTwo(value: f64): f64 {
  return reinterpret<f64>((exponentOf(value * Math.SQRT2) as u64) << 52);
}

/** Of the numbers whose exponents were counted, but for zeros and infinities. */
function median(counts: Ints): f64 {
  let left = 0;
  for (let k = 1; k < EXPONENTS - 1; k++) left += counts[k];
  if (left == 0) return 1;
  let exponent = 0;
  while (left > 0) left -= 2 * counts[++exponent];
  return reinterpret<f64>((exponent as u64) << 52);
}
