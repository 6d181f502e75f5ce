import { type Model, signOf } from '../../model/model.js';
import { type Candidate, type Certificate, certify } from '../../proof/certify.js';
import type { Task } from '../../solver/outcome.js';
import { isSameLayout, type Layout, layoutOf } from './layout.js';
import { type Equilibrium, System } from './system.js';

/** The tableau is dense: beyond this many entries the barrier method is the quicker. */
const LARGEST_TABLEAU = 200_000;
const MOST_BALANCES = 100;
/** The drive given to a species that cannot form. Its exponential is exactly 0. */
const SHUT = -750;

/** Newton's method on the element potentials, for Gibbs mixtures beside pure phases. */
export class EquilibriumSolver {
  private last?: System;

  /** Nothing, where the model is of another shape or no equilibrium was found. */
  solve({ model, options }: Task): Certificate | undefined {
    const layout = layoutOf(model);
    if (!layout || layout.balances.length > MOST_BALANCES) return undefined;
    if (layout.balances.length * layout.species.length > LARGEST_TABLEAU) return undefined;
    const potentials = potentialsOf(model, layout);
    const attempt = (system: System, warm: boolean): Certificate | undefined => {
      const found = system.solve(model, potentials, warm);
      this.last = found && !options.cold && !system.isWorn ? system : undefined;
      return (
        found && certify(model, toCandidate(model, layout, potentials, found), options.tolerance)
      );
    };
    const { last } = this;
    if (last?.matrix === model.matrix && isSameLayout(last.layout, layout)) {
      const certificate = attempt(last, true);
      if (certificate?.optimal) return certificate;
    }
    return attempt(new System(model.matrix, layout), false);
  }
}

/** g with the cost added, for each variable. */
function potentialsOf(model: Model, { terms }: Layout): Float64Array {
  const potentials = new Float64Array(model.cost.length);
  const sign = signOf(model);
  for (let j = 0; j < potentials.length; j++) potentials[j] = sign * model.cost[j];
  for (const { variables, potential } of terms) {
    for (let q = 0; q < variables.length; q++) potentials[variables[q]] += potential[q];
  }
  return potentials;
}

function toCandidate(
  model: Model,
  layout: Layout,
  potentials: Float64Array,
  found: Equilibrium,
): Candidate {
  const point = new Float64Array(model.cost.length);
  const prices = new Float64Array(model.matrix.rows);
  const drive = new Float64Array(point.length).fill(SHUT);
  layout.species.forEach((j, s) => {
    point[j] = found.amounts[s];
    drive[j] = found.drive[s];
  });
  layout.balances.forEach(({ isRow, at }, b) => {
    if (isRow) prices[at] += found.prices[b];
  });
  priceAbsences(model, layout, potentials, prices);
  const duals = layout.terms.map(({ variables, potential }) => {
    const dual = new Float64Array(variables.length);
    for (let q = 0; q < dual.length; q++) dual[q] = potential[q] + drive[variables[q]];
    return dual;
  });
  return { point, prices, duals };
}

/** An absent element's potential is −∞. In its place goes one that shuts all of its species. */
function priceAbsences(
  { matrix: { start, index, value } }: Model,
  { absences }: Layout,
  potentials: Float64Array,
  prices: Float64Array,
): void {
  for (const { row, sign, variables } of absences.toReversed()) {
    for (const j of variables) {
      let drive = -potentials[j];
      let count = 0;
      for (let p = start[j]; p < start[j + 1]; p++) {
        drive += value[p] * prices[index[p]];
        if (index[p] === row) count = value[p];
      }
      if (drive > SHUT) prices[row] -= sign * Math.ceil((drive - SHUT) / Math.abs(count));
    }
  }
}
