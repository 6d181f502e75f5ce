import { changed, type Model } from '../../model/model.js';
import { roughUnitsOf } from '../../model/units.js';
import type { Certificate } from '../../proof/certificate.js';
import { sharpConflict } from '../common/proven-conflict.js';
import type { Conflict, Task } from '../common/task.js';

/** Its multiples' fractions are all different, and spread evenly. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const TOLERANCE = 1e-9;

/**
 * Prices that ran away tell on which side each row is broken, but mix every conflict that there is.
 * So an interior method finds the least widening of those sides that leaves a point. With widths that
 * are all different, that LP has only one set of prices: a vertex, and so a conflict from which nothing
 * can be left out (Gleeson and Ryan, 1990). It takes a few factors, where a simplex takes a pivot a row.
 */
export async function leastViolationConflict(
  { model, options, budget, context }: Task,
  diverged: Float64Array,
  solve: (task: Task) => Promise<Certificate | undefined>,
): Promise<Conflict | undefined> {
  const units = roughUnitsOf(model);
  const widths = diverged.map((price, i) => {
    const limit = (price > 0 ? model.rowLower : model.rowUpper)[i];
    return Number.isFinite(limit) ? Math.sign(price) * units.row[i] * (1 + ((i * GOLDEN) % 1)) : 0;
  });
  if (!widths.every(Number.isFinite)) return undefined;
  const least = await solve({
    model: widened(model, widths),
    options: { ...options, tolerance: TOLERANCE, cold: true },
    context: { signal: context.signal },
    budget,
  });
  // What is nearly feasible may be so within the tolerance, which is for the master LP to find.
  if (!least?.optimal || !(least.bound > options.tolerance)) return undefined;
  return sharpConflict(model, least.prices, units);
}

/** Minimise s, with A x + s · widths above each min whose width is positive, and below each other max. */
function widened(model: Model, widths: Float64Array): Model {
  const { rows, columns, start, index, value } = model.matrix;
  const count = start[columns];
  const sides = Int32Array.from(widths.keys()).filter((i) => widths[i] !== 0);
  return changed(model, {
    sense: 'minimize',
    constant: 0,
    variables: [...model.variables, 'width'],
    cost: new Float64Array(columns + 1).fill(1, columns),
    lower: joined(new Float64Array(columns + 1), model.lower, [0]),
    upper: joined(new Float64Array(columns + 1), model.upper, [Infinity]),
    rowLower: model.rowLower.map((limit, i) => (widths[i] > 0 ? limit : -Infinity)),
    rowUpper: model.rowUpper.map((limit, i) => (widths[i] < 0 ? limit : Infinity)),
    matrix: {
      rows,
      columns: columns + 1,
      start: joined(new Int32Array(columns + 2), start, [count + sides.length]),
      index: joined(new Int32Array(count + sides.length), index.subarray(0, count), sides),
      value: joined(
        new Float64Array(count + sides.length),
        value.subarray(0, count),
        widths.filter((width) => width !== 0),
      ),
    },
    terms: [],
  });
}

function joined<Numbers extends Float64Array | Int32Array>(
  into: Numbers,
  head: ArrayLike<number>,
  tail: ArrayLike<number>,
): Numbers {
  into.set(head);
  into.set(tail, head.length);
  return into;
}
