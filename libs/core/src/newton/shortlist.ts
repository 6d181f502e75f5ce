import { selectColumns } from '../linalg/sparse.js';
import { gather } from '../linalg/vector.js';
import type { Candidate } from '../proof/certify.js';
import type { ConicTerm } from '../terms/term.js';
import type { ConicModel } from './layout.js';

/**
 * A model with most of its variables held at a lower bound of zero and left out. At the optimum of
 * a wide model few are in use, and pricing the whole shows whether the right ones were kept.
 */
export class Shortlist {
  readonly variables: Int32Array;
  /** For each term, where in its own list the kept variables stand. */
  private readonly places: Int32Array[] = [];
  private narrowed: ConicModel;

  constructor(
    private whole: ConicModel,
    readonly kept: Uint8Array,
  ) {
    const variables: number[] = [];
    const numberOf = new Int32Array(kept.length);
    for (let j = 0; j < kept.length; j++) if (kept[j]) numberOf[j] = variables.push(j) - 1;
    this.variables = Int32Array.from(variables);
    const terms = whole.terms.map((term) => {
      const places: number[] = [];
      for (let q = 0; q < term.variables.length; q++) if (kept[term.variables[q]]) places.push(q);
      const own = Int32Array.from(places);
      this.places.push(own);
      return term.part(
        own,
        own.map((q) => numberOf[term.variables[q]]),
      );
    });
    this.narrowed = {
      ...whole,
      variables: variables.map((j) => whole.variables[j]),
      cost: gather(whole.cost, this.variables),
      lower: gather(whole.lower, this.variables),
      upper: gather(whole.upper, this.variables),
      matrix: selectColumns(whole.matrix, this.variables),
      terms,
    };
  }

  fits(model: ConicModel): boolean {
    const { whole, kept } = this;
    return (
      model.cost.length === kept.length &&
      model.terms.length === whole.terms.length &&
      model.terms.every((term, k) => term.variables === whole.terms[k].variables) &&
      (model.lower === whole.lower || model.lower.every((lower, j) => kept[j] || lower === 0))
    );
  }

  /** The part of a model that fits. What the scenario leaves alone keeps its identity. */
  narrow(model: ConicModel): ConicModel {
    const { whole, narrowed, variables } = this;
    const vector = (name: 'cost' | 'lower' | 'upper'): Float64Array =>
      model[name] === whole[name] ? narrowed[name] : gather(model[name], variables);
    const part = (term: ConicTerm, k: number): ConicTerm =>
      term.shape === whole.terms[k].shape
        ? narrowed.terms[k].withWeight(term.weight)
        : term.part(this.places[k], narrowed.terms[k].variables);
    this.narrowed = {
      ...model,
      variables: narrowed.variables,
      cost: vector('cost'),
      lower: vector('lower'),
      upper: vector('upper'),
      matrix:
        model.matrix === whole.matrix ? narrowed.matrix : selectColumns(model.matrix, variables),
      terms: model.terms.map(part),
    };
    this.whole = model;
    return this.narrowed;
  }

  narrowCandidate({ point, prices, duals }: Candidate): Candidate {
    const narrowDual = (dual: Float64Array, k: number): Float64Array => {
      const narrow = gather(
        dual,
        this.places[k],
        new Float64Array(this.narrowed.terms[k].dualSize),
      );
      narrow.set(dual.subarray(this.whole.terms[k].variables.length), this.places[k].length);
      return narrow;
    };
    return { point: gather(point, this.variables), prices, duals: duals.map(narrowDual) };
  }

  widen({ point, prices, duals }: Candidate): Candidate {
    const widenDual = (dual: Float64Array, k: number): Float64Array => {
      const { dualSize, variables } = this.whole.terms[k];
      const wide = scatter(dual, this.places[k], dualSize);
      wide.set(dual.subarray(this.places[k].length), variables.length);
      return wide;
    };
    return {
      point: scatter(point, this.variables, this.kept.length),
      prices,
      duals: duals.map(widenDual),
    };
  }
}

function scatter(from: Float64Array, places: Int32Array, length: number): Float64Array {
  const into = new Float64Array(length);
  for (let i = 0; i < places.length; i++) into[places[i]] = from[i];
  return into;
}
