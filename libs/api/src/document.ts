/** JSON has no infinity, so a limit may also be "inf" or "-inf". */
type Limit = number | 'inf' | '-inf';

type ByName<T> = Readonly<Record<string, T>>;

interface Variable {
  readonly cost?: number;
  readonly min?: Limit;
  readonly max?: Limit;
}

interface Constraint {
  readonly coefficients?: ByName<number>;
  readonly min?: Limit;
  readonly max?: Limit;
  readonly equal?: number;
}

/** Its other fields depend on its kind, which may be a plugin's. */
interface Term extends ByName<unknown> {
  readonly kind?: string;
  readonly weight?: number;
  readonly confidence?: number;
}

/** A scenario: the fields of a model that it changes, and its own name. */
export interface Patch {
  readonly name?: string;
  readonly sense?: 'minimize' | 'maximize';
  readonly constant?: number;
  readonly variables?: ByName<Variable>;
  readonly constraints?: ByName<Constraint>;
  readonly terms?: ByName<Term>;
  /** The paper's form: c, A, b and k. */
  readonly c?: readonly number[];
  readonly A?: readonly (readonly number[])[];
  readonly b?: readonly number[];
  readonly k?: number;
  readonly equilibrium?: ByName<unknown>;
  readonly portfolio?: ByName<unknown>;
}

/** What a model file holds. */
export interface ModelDocument extends Patch {
  readonly format?: 'genlp/1';
  /** An MPS or LP file that the rest is merged over. */
  readonly base?: string;
}
