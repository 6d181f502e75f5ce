import type { Model } from '../../model/model.js';
import { Simplex, type SimplexStatus } from '../../numeric/simplex/index.js';
import { Centre } from './centre.js';

const LIMITS = ['lower', 'upper', 'rowLower', 'rowUpper'] as const;
/** Going back to a centre copies the engine's state: about so many bytes for the price of an entry saved. */
const BYTES_PER_ENTRY = 16;
/** A larger state is not worth holding twice. */
const MOST_BYTES = 64e6;

/** A simplex and the model that it holds, so that a scenario loads only the arrays that it changes. */
export class LoadedModel {
  readonly simplex: Simplex;
  private readonly centre = new Centre();
  /** The simplex's work when the present model was loaded. */
  private workBefore = 0;

  constructor(private model: Model) {
    this.simplex = new Simplex(model, { scales: true, presolves: true });
    this.loadCosts();
  }

  /**
   * This one, at the basis of the last scenario or of their centre, which `run` solves. Where the
   * matrix has another pattern, one in its place.
   */
  async changeTo(
    model: Model,
    run: (simplex: Simplex) => Promise<SimplexStatus>,
  ): Promise<LoadedModel> {
    const { simplex, centre, isWorthCentring, model: old } = this;
    if (model.matrix.start !== old.matrix.start || model.matrix.index !== old.matrix.index) {
      return this.replacedBy(model);
    }
    centre.note(old);
    const serving = centre.serving(model);
    if (serving) {
      simplex.recall();
      this.model = serving;
    }
    const proposed = isWorthCentring && centre.propose(model);
    if (proposed) await this.centreOn(proposed, run);
    this.workBefore = simplex.work;
    this.load(model);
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

  private get isWorthCentring(): boolean {
    const { bytes, work } = this.simplex;
    return bytes < Math.min(MOST_BYTES, BYTES_PER_ENTRY * (work - this.workBefore));
  }

  private async centreOn(
    model: Model,
    run: (simplex: Simplex) => Promise<SimplexStatus>,
  ): Promise<void> {
    this.load(model);
    this.simplex.begin();
    if ((await run(this.simplex)) !== 'optimal') return;
    this.simplex.mark();
    this.centre.moveTo(model);
  }

  private load(model: Model): void {
    const { simplex, model: old } = this;
    this.model = model;
    if (model.matrix.value !== old.matrix.value) simplex.setValues(model.matrix.value);
    if (model.cost !== old.cost || model.sense !== old.sense) this.loadCosts();
    for (const name of LIMITS) if (model[name] !== old[name]) simplex[name].set(model[name]);
  }

  private loadCosts(): void {
    const { cost } = this.simplex;
    cost.set(this.model.cost);
    if (this.model.sense === 'maximize') for (let j = 0; j < cost.length; j++) cost[j] = -cost[j];
  }
}
