// The parts of a document, with every field. They are aliases and not interfaces, so that each
// also counts as a map of names to values.

/** In a scenario, a signed percentage is a change from the model's value. */
export type Amount = number | `${'+' | '-'}${number}%`;

/** JSON has no infinity, so a limit may also be "inf" or "-inf". */
type Limit = Amount | 'inf' | '-inf';

export type ByName<T> = Readonly<Record<string, T>>;

export type Variable = {
  /** For each unit; when maximising, the gain. By default 0. */
  readonly cost?: Amount;
  /** By default 0. */
  readonly min?: Limit;
  /** By default there is none. */
  readonly max?: Limit;
};

export type Constraint<Risk> = {
  /** By variable. */
  readonly coefficients?: ByName<Amount>;
  readonly min?: Limit;
  readonly max?: Limit;
  readonly equal?: Amount;
  /** Kept as a margin from each limit. Its kind is `norm` unless it says otherwise. */
  readonly risk?: Risk;
};

export type Weighted = {
  /** By default 1. */
  readonly weight?: Amount;
  /** In place of `weight`: a probability p from 0.5 to below 1, for the weight Φ⁻¹(p). */
  readonly confidence?: Amount;
};

export type NormFields = Weighted & {
  /** Each variable's standard deviation, or the name of a table of them. */
  readonly sigma?: ByName<Amount> | string;
  /** σ as a share of each cost or coefficient, wherever `sigma` says nothing. */
  readonly relativeSigma?: Amount;
  /** For each common factor, each variable's loading. */
  readonly factors?: ByName<ByName<Amount>>;
};

export type Matrix = readonly (readonly Amount[])[];

export type InRow = {
  /** The standard deviation of the limit itself. */
  readonly limitSigma?: Amount;
};

/** A built-in term. Those that are risks also have the fields of `Extra`. */
export type Term<Extra = unknown> =
  | (NormFields & Extra & { readonly kind: 'norm' | 'absolute' })
  | (Weighted &
      Extra & {
        readonly kind: 'covariance';
        /** In the order of the matrix's rows. A table names its own. */
        readonly variables?: readonly string[];
        /** Its rows, or the name of a table. */
        readonly matrix: Matrix | string;
      })
  | {
      readonly kind: 'gibbs';
      /** Each species' standard potential, over RT. */
      readonly potential: ByName<Amount>;
    };

/** What a scenario may change in a term, whose kind it does not say. */
export type TermChanges = Omit<NormFields, 'sigma'> & {
  readonly sigma?: ByName<Amount>;
  /** The whole matrix, or single entries by their two variables. */
  readonly matrix?: Matrix | ByName<ByName<Amount>>;
  readonly potential?: ByName<Amount>;
};

/** What a scenario may change in a portfolio. */
export type PortfolioSettings = Weighted & {
  /** The best Sharpe ratio, in place of a weight. */
  readonly goal?: 'sharpe';
  /** The yearly return of cash. By default 0. */
  readonly riskFree?: Amount;
  /** A cap on the yearly standard deviation. */
  readonly maxVolatility?: Amount;
  /** The largest share of any one ticker. */
  readonly maxShare?: Amount;
  /** The shares that are held now, by ticker. */
  readonly holdings?: ByName<Amount>;
  /** For each share that is bought or sold. */
  readonly tradingCost?: Amount;
  /** How many rows of the table make a year. */
  readonly periodsPerYear?: Amount;
  readonly shrinkage?: 'ledoit-wolf' | 'none';
};

export type Portfolio = PortfolioSettings & {
  /** The columns to use. By default, all. */
  readonly tickers?: readonly string[];
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** Whether to mend an indefinite covariance. */
  readonly repair?: boolean;
} & (
    | { /** A CSV or xlsx table. */ readonly prices: string; readonly returns?: never }
    | {
        /** A CSV or xlsx table. */
        readonly returns: string;
        /** Whether returns without a % sign are in percent. */
        readonly percent?: boolean;
        readonly prices?: never;
      }
  );

/** What a scenario may change in an equilibrium. */
export type Conditions = {
  /** Moles, by species or element. */
  readonly feed: ByName<Amount>;
  /** In kelvin. */
  readonly temperature: Amount;
  /** In pascals, or with its unit. */
  readonly pressure: Amount | `${number} ${'Pa' | 'kPa' | 'MPa' | 'bar' | 'atm'}`;
};

type Names = string | readonly string[];

export type Equilibrium = Conditions & {
  /** The file of the gas's species: Cantera YAML, CHEMKIN or NASA CEA. */
  readonly gas: string;
  /** Files of pure solids and liquids. */
  readonly condensed?: Names;
  /** Other YAML files that a phase takes species from. */
  readonly imports?: Names;
  /** Which phase of the `gas` file. By default, its first ideal gas. */
  readonly phase?: string;
  /** Use only these species. */
  readonly species?: Names;
  /** Use only the species that are made of these. */
  readonly elements?: Names;
  /** Leave these species out. */
  readonly exclude?: Names;
};

/** Of one number. A lognormal's mean and σ are those of the value itself. */
export type Distribution =
  | { readonly normal: { readonly mean: Amount; readonly sigma: number | `${number}%` } }
  | { readonly lognormal: { readonly mean: Amount; readonly sigma: number | `${number}%` } }
  | { readonly uniform: { readonly min: Amount; readonly max: Amount } }
  | { readonly triangular: { readonly min: Amount; readonly mode: Amount; readonly max: Amount } }
  | { readonly values: readonly Limit[]; readonly probabilities?: readonly number[] };
