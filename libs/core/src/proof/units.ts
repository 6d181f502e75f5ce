import type { Model } from '../model/model.js';

/**
 * The sizes that a model's own numbers suggest. They move with the user's units, so they give
 * "small" a meaning where a row, a reduced cost or the objective has nothing else to go by.
 */
export interface Units {
  /** A typical value of each variable. */
  readonly variable: Float64Array;
  /** A typical size of one part of each row. */
  readonly row: Float64Array;
  /** A typical size of one part of the objective. */
  readonly money: number;
}

const PASSES = 8;

/** Makes the geometric mean of |aᵢⱼ| · variableⱼ / rowᵢ near 1, and so the limits and costs. */
export function unitsOf(model: Model): Units {
  const { rows, columns, start, index, value } = model.matrix;
  const row = new Float64Array(rows);
  const variable = new Float64Array(columns);
  const count = new Int32Array(rows);
  for (let p = 0; p < start[columns]; p++) if (value[p] !== 0) count[index[p]]++;
  for (let pass = 0; pass < PASSES; pass++) {
    row.fill(0);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (value[p] !== 0)
          row[index[p]] += (Math.log(Math.abs(value[p])) + variable[j]) / count[index[p]];
      }
    }
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      let entries = 0;
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (value[p] === 0) continue;
        sum += row[index[p]] - Math.log(Math.abs(value[p]));
        entries++;
      }
      variable[j] = entries ? sum / entries : 0;
    }
  }
  const limits = [...row.keys()].flatMap((i) =>
    [model.rowLower[i], model.rowUpper[i]].map((b) => Math.log(Math.abs(b)) - row[i]),
  );
  const size = mean(limits);
  const money = mean(
    [...variable.keys()].map((j) => Math.log(Math.abs(model.cost[j])) + variable[j] + size),
  );
  return {
    variable: variable.map((v) => Math.exp(v + size)),
    row: row.map((v) => Math.exp(v + size)),
    money: Math.exp(money),
  };
}

function mean(values: number[]): number {
  const finite = values.filter(Number.isFinite);
  return finite.reduce((sum, v) => sum + v, 0) / Math.max(1, finite.length);
}
