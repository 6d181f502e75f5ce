import { SparseBuilder } from '#core/linalg/sparse.js';
import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { GibbsTerm } from '#core/terms/gibbs.js';
import { type Catalogue, elementsOf } from './catalogue.js';
import { type Conditions, isInRange, type SpeciesEntry, type Thermo } from './species.js';

const NAMED_IN_WARNING = 5;

/** The chosen species as a model's variables: first the gas, then each pure phase. */
export class Phases {
  readonly elements: readonly string[];
  private readonly species: readonly SpeciesEntry[];
  private readonly thermo: readonly Thermo[];
  private readonly gas: Int32Array;

  constructor({ gas, condensed }: Catalogue) {
    this.species = [...gas, ...condensed];
    this.elements = elementsOf(this.species);
    this.thermo = this.species.map((entry) => entry.thermo());
    this.gas = Int32Array.from(gas.keys());
  }

  /** The model with no feed and no energies yet. */
  skeleton(): Model {
    const { species, elements } = this;
    const matrix = new SparseBuilder();
    for (const { composition } of species) {
      for (const [element, count] of composition) matrix.add(elements.indexOf(element), count);
      matrix.endColumn();
    }
    return {
      sense: 'minimize',
      constant: 0,
      variables: species.map(({ name }) => name),
      constraints: elements,
      cost: new Float64Array(species.length),
      lower: new Float64Array(species.length),
      upper: new Float64Array(species.length).fill(Infinity),
      rowLower: new Float64Array(elements.length),
      rowUpper: new Float64Array(elements.length),
      matrix: matrix.build(elements.length),
      terms: [],
    };
  }

  /** The gas is a term, and a pure phase's energy is its cost. One out of range has a max of 0. */
  energies(model: Model, conditions: Conditions): Pick<Model, 'terms' | 'cost' | 'upper'> {
    const { thermo, gas } = this;
    const potential = new Float64Array(gas.length);
    for (let j = 0; j < gas.length; j++) {
      potential[j] = conditions.ofGas(thermo[j]);
      if (Number.isFinite(potential[j])) continue;
      const reason = `the data of ${this.species[j].name} give no number at this temperature`;
      throw new InputError(reason, { path: 'equilibrium.temperature' });
    }
    const terms = gas.length > 0 ? [new GibbsTerm('gas', gas, potential)] : [];
    if (gas.length === thermo.length) return { terms, cost: model.cost, upper: model.upper };
    const [cost, upper] = [model.cost.slice(), model.upper.slice()];
    for (let j = gas.length; j < thermo.length; j++) {
      if (isInRange(thermo[j], conditions.temperature))
        cost[j] += conditions.ofCondensed(thermo[j]);
      else upper[j] = 0;
    }
    return { terms, cost, upper };
  }

  /** It leaves out the temperature, so that a sweep repeats a few texts and not thousands. */
  extrapolation(model: Model, temperature: number): string | undefined {
    const named: string[] = [];
    let count = 0;
    for (let j = 0; j < this.gas.length; j++) {
      const { edges } = this.thermo[j];
      if (isInRange(this.thermo[j], temperature) || !canForm(model, j)) continue;
      if (count++ >= NAMED_IN_WARNING) continue;
      named.push(`${this.species[j].name} (${edges[0]} to ${edges[edges.length - 1]} K)`);
    }
    if (count === 0) return undefined;
    const more = count > named.length ? ` and ${count - named.length} more` : '';
    return `gas data are extrapolated outside their range for ${named.join(', ')}${more}`;
  }
}

/** Whether the feed has every element of a species. Charge need not be fed. */
function canForm({ matrix, rowUpper, constraints }: Model, species: number): boolean {
  for (let p = matrix.start[species]; p < matrix.start[species + 1]; p++) {
    const row = matrix.index[p];
    if (rowUpper[row] === 0 && constraints[row] !== 'E') return false;
  }
  return true;
}
