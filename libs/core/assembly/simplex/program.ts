import { Bytes, bytes, Ints, ints, Reals, reals } from './arrays';

/** A variable's status, in HiGHS's codes. */
export const AT_LOWER: i8 = 0;
export const BASIC: i8 = 1;
export const AT_UPPER: i8 = 2;
export const AT_ZERO: i8 = 3;

/** An LP and its answer, in the caller's units. The variables are the columns and then the rows. */
@unmanaged
export class Program {
  readonly start: Ints;
  readonly index: Ints;
  readonly value: Reals;
  readonly cost: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  readonly status: Bytes;
  readonly point: Reals;
  readonly prices: Reals;
  readonly ray: Reals;

  constructor(
    readonly rows: i32,
    readonly columns: i32,
    entries: i32,
  ) {
    this.start = ints(columns + 1);
    this.index = ints(entries);
    this.value = reals(entries);
    this.cost = reals(columns);
    this.lower = reals(columns + rows);
    this.upper = reals(columns + rows);
    this.status = bytes(columns + rows)
      .fill(BASIC, columns + rows)
      .fill(AT_LOWER, columns);
    this.point = reals(columns);
    this.prices = reals(rows);
    this.ray = reals(columns);
  }
}
