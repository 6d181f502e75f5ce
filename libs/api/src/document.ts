import type {
  Amount,
  ByName,
  Conditions,
  Constraint,
  Distribution,
  Equilibrium,
  InRow,
  NormFields,
  Portfolio,
  PortfolioSettings,
  Term,
  TermChanges,
  Variable,
  Weighted,
} from './fields.js';

/** The fields that models and scenarios share, by the types of the parts in which they differ. */
interface Shared<OwnTerm, Risk, OwnEquilibrium, OwnPortfolio> {
  readonly name?: string;
  readonly sense?: 'minimize' | 'maximize';
  /** Added to the objective. */
  readonly constant?: Amount;
  readonly constraints?: ByName<Constraint<Risk>>;
  readonly terms?: ByName<OwnTerm>;
  /** The paper's form: c, A, b and k. */
  readonly c?: readonly number[];
  readonly A?: readonly (readonly number[])[];
  readonly b?: readonly number[];
  readonly k?: number;
  readonly equilibrium?: OwnEquilibrium;
  readonly portfolio?: OwnPortfolio;
}

interface OfScenario {
  /** Carried into the scenario's result, as is `probability`. */
  readonly labels?: ByName<string | number>;
  readonly probability?: number;
  readonly variables?: ByName<Variable>;
}

interface OfModel<Risk> {
  /** For editors. genlp passes over it. */
  readonly $schema?: string;
  readonly format?: 'genlp/1';
  /** An MPS, LP or CBF file that the rest is merged over. */
  readonly base?: string;
  /** The risk of each inequality that has none of its own. */
  readonly rowRisk?: Risk;
  /** The files that make `base` the core of an SMPS model. */
  readonly smps?: { readonly time: string; readonly stoch: string };
  /** A variable of stage 2 is decided once the scenario is known. */
  readonly variables?: ByName<Variable & { readonly stage?: 1 | 2 }>;
  /** By path, such as `constraints.demand.min`. */
  readonly uncertain?: ByName<Distribution>;
}

type RowRisk<Custom> = Term<InRow> | (NormFields & InRow & { readonly kind?: undefined }) | Custom;

/** A model in which every field is checked. `Custom` is the type of your plugins' terms. */
export interface StrictModel<Custom = never>
  extends
    Shared<Term | Custom, RowRisk<Custom>, Equilibrium, Portfolio>,
    OfModel<RowRisk<Custom>> {}

/** A scenario in which every field is checked. `Custom` is what it may change in your plugins' terms. */
export interface StrictPatch<Custom = never>
  extends
    Shared<
      TermChanges | Custom,
      (TermChanges & InRow) | Custom,
      Partial<Conditions>,
      PortfolioSettings
    >,
    OfScenario {}

type KeysOf<T> = T extends unknown ? keyof T : never;

/** Any fields with any values, so that it takes data of any origin. Editors offer those of `Known`. */
type Open<Known> = ByName<unknown> & { readonly [Key in KeysOf<Known>]?: unknown };

/** Its other fields depend on its kind, which may be a plugin's. */
type OpenTerm = Open<Term<InRow>> & Weighted & { readonly kind?: string };

type OpenFields = Shared<OpenTerm, OpenTerm, Open<Equilibrium>, Open<Portfolio>>;

/** A scenario: the fields of a model that it changes, and its own name. See also `StrictPatch`. */
export interface Patch extends OpenFields, OfScenario {}

/** What a model file holds. See also `StrictModel`. */
export interface ModelDocument extends OpenFields, OfModel<OpenTerm> {}
