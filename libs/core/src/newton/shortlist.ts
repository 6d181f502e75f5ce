import { selectColumns } from '../linalg/sparse.js';
import { gather } from '../linalg/vector.js';
import { changed } from '../model/model.js';
import type { Candidate } from '../proof/certify.js';
import type { ConicTerm } from '../terms/term.js';
import type { ConicModel } from './layout.js';

type Room = Pick<Candidate, 'point' | 'duals'>;

/**
 * A model with most of its variables held at a lower bound of zero and left out. At the optimum of
 * a wide model few are in use, and pricing the whole shows whether the right ones were kept.
 */
export class Shortlist {
  readonly variables: Int32Array;
  /** For each term, where in its own list the kept variables stand. */
  private readonly places: Int32Array[] = [];
  private narrowed: ConicModel;
  private room?: Room;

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
    this.narrowed = changed(whole, {
      variables: variables.map((j) => whole.variables[j]),
      cost: gather(whole.cost, this.variables),
      lower: gather(whole.lower, this.variables),
      upper: gather(whole.upper, this.variables),
      matrix: selectColumns(whole.matrix, this.variables),
      terms,
    });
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
    this.narrowed = changed(model, {
      variables: narrowed.variables,
      cost: vector('cost'),
      lower: vector('lower'),
      upper: vector('upper'),
      matrix:
        model.matrix === whole.matrix ? narrowed.matrix : selectColumns(model.matrix, variables),
      terms: model.terms.map(part),
    });
    this.whole = model;
    return this.narrowed;
  }

  /** Good until the next call. */
  narrowCandidate({ point, prices, duals }: Candidate): Candidate {
    const { narrowed, places, whole } = this;
    const room = (this.room = roomFor(narrowed, this.room));
    gather(point, this.variables, room.point);
    duals.forEach((dual, k) => {
      gather(dual, places[k], room.duals[k]);
      room.duals[k].set(dual.subarray(whole.terms[k].variables.length), places[k].length);
    });
    return { point: room.point, prices, duals: room.duals };
  }

  /** Writes over `spare`, where that has the right sizes. */
  widen({ point, prices, duals }: Candidate, spare?: Room): Candidate {
    const { places, whole } = this;
    const room = roomFor(whole, spare);
    scatter(point, this.variables, room.point);
    duals.forEach((dual, k) => {
      scatter(dual, places[k], room.duals[k]);
      room.duals[k].set(dual.subarray(places[k].length), whole.terms[k].variables.length);
    });
    return { point: room.point, prices, duals: room.duals };
  }
}

/** Long arrays that are new for each scenario keep the garbage collector busy on another core. */
function roomFor({ cost, terms }: ConicModel, spare?: Room): Room {
  const sized = (length: number, array?: Float64Array): Float64Array =>
    array?.length === length ? array : new Float64Array(length);
  return {
    point: sized(cost.length, spare?.point),
    duals: terms.map(({ dualSize }, k) => sized(dualSize, spare?.duals.at(k))),
  };
}

function scatter(from: Float64Array, places: Int32Array, into: Float64Array): void {
  into.fill(0);
  for (let i = 0; i < places.length; i++) into[places[i]] = from[i];
}
