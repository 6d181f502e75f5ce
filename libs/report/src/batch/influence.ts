// Which inputs move the objective: a least-squares fit of it to all of them at once, so that one
// input gets no credit for another that happens to rise with it. Where each scenario changes one
// input, and none changes it twice, the fit is exact and this is the usual tornado chart.
import type { BatchData, Row } from './batch-data.js';
import { leastSquares } from './least-squares.js';

export interface Influence {
  /** Several where the scenarios change them together, and so cannot tell them apart. */
  readonly paths: readonly string[];
  /** The range of their part of the fit, over the scenarios. */
  readonly swing: number;
  /** For one input: its range, and the objective's change for a unit rise of it. */
  readonly line?: { readonly min: number; readonly max: number; readonly slope: number };
}

export interface Influences {
  /** The largest swing first. */
  readonly ranked: readonly Influence[];
  /** R². Undefined where there are so few scenarios that any objectives would be fitted. */
  readonly explained?: number;
}

interface Regressor {
  readonly path: string;
  readonly values: Float64Array;
  /** Whether these are the input's values in every scenario. */
  readonly isWhole: boolean;
}

/** A swing under this share of the objective is the solver's tolerance. */
const NOISE = 1e-7;

export function influencesOf(data: BatchData): Influences {
  const rows = data.rows.filter((row) => row.status === 'optimal');
  const regressors = [...data.inputs.keys()].flatMap((path) => regressorsOf(data, path, rows));
  const objectives = Float64Array.from(rows, (row) => row.objective ?? 0);
  const { slopes, tied, explained } = leastSquares(
    regressors.map(({ values }) => values),
    objectives,
  );
  const ofOnePath = regressors.map(({ path }) =>
    [...regressors.keys()].filter((k) => regressors[k].path === path),
  );
  const noise = NOISE * Math.max(...rangeOf(objectives).map(Math.abs));
  const ranked = joined([...ofOnePath, ...tied]).map((group): Influence => {
    const part = objectives.map((_, i) =>
      group.reduce((sum, k) => sum + slopes[k] * regressors[k].values[i], 0),
    );
    const [low, high] = rangeOf(part);
    const swing = high - low > noise ? high - low : 0;
    const paths = [...new Set(group.map((k) => regressors[k].path))];
    const [first] = group;
    if (group.length > 1 || !regressors[first].isWhole) return { paths, swing };
    const [min, max] = rangeOf(regressors[first].values);
    return { paths, swing, line: { min, max, slope: swing && slopes[first] } };
  });
  return { ranked: ranked.sort((a, b) => b.swing - a.swing), explained };
}

/** Where the model has no number of its own, such as no max, to set one at all is a change too. */
function regressorsOf(data: BatchData, path: string, rows: readonly Row[]): Regressor[] {
  const [column, base = NaN] = [data.inputs.get(path), data.bases.get(path)];
  const values = Float64Array.from(rows, ({ index }) => column?.get(index) ?? base);
  const isWhole = !values.some(Number.isNaN);
  const all = isWhole
    ? [values]
    : [values.map((value) => Number(!Number.isNaN(value))), values.map((value) => value || 0)];
  return all
    .filter((each) => each.some((value) => value !== each[0]))
    .map((each) => ({ path, values: each, isWhole }));
}

/** The sets, with any that share a member made one. */
function joined(sets: readonly (readonly number[])[]): number[][] {
  let groups: number[][] = [];
  for (const set of sets) {
    const touched = groups.filter((group) => set.some((k) => group.includes(k)));
    const union = [...new Set([...touched.flat(), ...set])].sort((a, b) => a - b);
    groups = [...groups.filter((group) => !touched.includes(group)), union];
  }
  return groups;
}

function rangeOf(values: Float64Array): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) [min, max] = [Math.min(min, value), Math.max(max, value)];
  return [min, max];
}
