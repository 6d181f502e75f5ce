import type { Model } from '../../model/model.js';
import { Simplex } from '../../numeric/simplex/index.js';

const LIMITS = ['lower', 'upper', 'rowLower', 'rowUpper'] as const;

/** A simplex and the model that it holds, so that a scenario loads only the arrays that it changes. */
export class LoadedModel {
  readonly simplex: Simplex;

  constructor(private model: Model) {
    this.simplex = new Simplex(model, { scales: true, presolves: true });
    this.loadCosts();
  }

  /** This one, or where the matrix has another pattern, one in its place. */
  changeTo(model: Model): LoadedModel {
    const { simplex, model: old } = this;
    if (model.matrix.start !== old.matrix.start || model.matrix.index !== old.matrix.index) {
      return this.replacedBy(model);
    }
    this.model = model;
    if (model.matrix.value !== old.matrix.value) simplex.setValues(model.matrix.value);
    if (model.cost !== old.cost || model.sense !== old.sense) this.loadCosts();
    for (const name of LIMITS) if (model[name] !== old[name]) simplex[name].set(model[name]);
    return this;
  }

  /** Ends its life. The new one has units of its own, and this one's basis where that fits. */
  replacedBy(model: Model): LoadedModel {
    const { rows, columns } = this.model.matrix;
    const basis = this.simplex.basis.slice();
    this.simplex.release();
    const fresh = new LoadedModel(model);
    if (model.matrix.rows === rows && model.matrix.columns === columns)
      fresh.simplex.setBasis(basis);
    return fresh;
  }

  private loadCosts(): void {
    const { cost } = this.simplex;
    cost.set(this.model.cost);
    if (this.model.sense === 'maximize') for (let j = 0; j < cost.length; j++) cost[j] = -cost[j];
  }
}
