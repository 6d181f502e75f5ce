// The model document as a JSON Schema, for editors and for OpenAPI. No reader uses it: they are
// quicker by hand, know the model's names, and forgive more, such as `sense: Max`.
import * as z from 'zod';
import { MODEL_FORMAT } from './kinds.js';

const DECIMAL = '[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?';

const number = z.union([z.number(), z.string().regex(new RegExp(`^${DECIMAL} ?%?$`))]);
const limit = z.union([...number.options, z.enum(['inf', '-inf'])]);
const name = z.union([z.string(), z.number()]);
const names = z.union([name, z.array(name)]);
const file = z.string();
const byName = (value: z.ZodType): z.ZodType => z.record(z.string(), value);

type Shape = Record<string, readonly [type: z.ZodType, description: string]>;

/** A map with these fields and no others. */
function fields(shape: Shape, ...required: string[]): z.ZodObject {
  const entries = Object.entries(shape).map(([key, [type, description]]) => {
    const described = type.describe(description);
    return [key, required.includes(key) ? described : described.optional()] as const;
  });
  return z.strictObject(Object.fromEntries(entries));
}

const WEIGHT: Shape = {
  weight: [number, 'How much the risk counts. By default 1'],
  confidence: [
    number,
    'In place of weight: a probability p from 0.5 to below 1, for the weight Φ⁻¹(p)',
  ],
};

const NORM: Shape = {
  kind: [
    z.enum(['norm', 'absolute']),
    'norm for independent errors; absolute for errors that add up',
  ],
  sigma: [
    z.union([byName(number), file]),
    "Each variable's standard deviation, or a table of them",
  ],
  relativeSigma: [number, 'σ as a share of each cost or coefficient, wherever sigma says nothing'],
  factors: [byName(byName(number)), "For each common factor, each variable's loading"],
};

const COVARIANCE: Shape = {
  kind: [z.literal('covariance'), 'For risks whose covariance is known in full'],
  variables: [z.array(name), "In the order of the matrix's rows. A table names its own"],
  matrix: [z.union([z.array(z.array(number)), file]), 'Its rows, or a table'],
};

const GIBBS: Shape = {
  kind: [z.literal('gibbs'), "A mixture's Gibbs energy"],
  potential: [byName(number), "Each species' standard potential, over RT"],
};

/** In a constraint, the kind is `norm` unless it is given, and the limit may be uncertain too. */
function termOf(place: 'objective' | 'constraint'): z.ZodType {
  const inRow = place === 'constraint';
  const common: Shape = inRow
    ? { ...WEIGHT, limitSigma: [number, 'The standard deviation of the limit itself'] }
    : WEIGHT;
  const custom = z.string().meta({ not: { enum: ['norm', 'absolute', 'covariance', 'gibbs'] } });
  return z.union([
    fields({ ...NORM, ...common }, ...(inRow ? [] : ['kind'])),
    fields({ ...COVARIANCE, ...common }, 'kind', 'matrix'),
    fields(GIBBS, 'kind', 'potential'),
    fields({ kind: [custom, "A plugin's kind"], ...WEIGHT }, 'kind').loose(),
  ]);
}

const variable = fields({
  cost: [number, 'For each unit; when maximising, the gain. By default 0'],
  min: [limit, 'By default 0'],
  max: [limit, 'By default inf'],
  stage: [z.literal([1, 2]), 'In a plan, 1 is decided now, and 2 once the scenario is known'],
});

const constraint = fields({
  coefficients: [byName(number), 'By variable'],
  min: [limit, 'The least that the sum may be'],
  max: [limit, 'The most that the sum may be'],
  equal: [number, 'In place of min and max'],
  risk: [termOf('constraint'), 'A term that is kept as a margin from each limit'],
});

const moments = fields(
  { mean: [number, 'Of the value itself'], sigma: [number, 'A percentage is a share of the mean'] },
  'mean',
  'sigma',
);
const ENDS: Shape = { min: [number, 'The least value'], max: [number, 'The most'] };

const distribution = fields({
  normal: [moments, 'By its mean and standard deviation'],
  lognormal: [moments, 'By the mean and standard deviation of the value itself'],
  uniform: [fields(ENDS, 'min', 'max'), 'Equally likely between two ends'],
  triangular: [
    fields({ ...ENDS, mode: [number, 'The likeliest'] }, 'min', 'mode', 'max'),
    'Rising to a mode, and then falling',
  ],
  values: [z.array(limit), 'The only values that it takes'],
  probabilities: [z.array(number), 'Of the values. By default, equal'],
});

const portfolio = fields({
  prices: [file, 'A CSV or xlsx table of prices'],
  returns: [file, 'In place of prices: a table of simple returns'],
  ...WEIGHT,
  goal: [z.literal('sharpe'), 'The best Sharpe ratio, in place of a weight'],
  riskFree: [number, 'The yearly return of cash. By default 0'],
  maxVolatility: [number, 'A cap on the yearly standard deviation'],
  maxShare: [number, 'The largest share of any one ticker'],
  holdings: [byName(number), 'The shares that are held now, by ticker'],
  tradingCost: [number, 'For each share that is bought or sold'],
  periodsPerYear: [number, 'How many rows of the table make a year'],
  shrinkage: [z.enum(['ledoit-wolf', 'none']), 'Of the covariance. By default none'],
  tickers: [z.array(name), 'The columns to use. By default, all'],
  percent: [z.boolean(), 'Whether returns without a % sign are in percent'],
  dateOrder: [z.enum(['dmy', 'mdy', 'ymd']), 'For dates such as 01/02/03'],
  repair: [z.boolean(), 'Whether to mend an indefinite covariance'],
});

const equilibrium = fields(
  {
    gas: [file, "The file of the gas's species: Cantera YAML, CHEMKIN or NASA CEA"],
    condensed: [names, 'Files of pure solids and liquids'],
    imports: [names, 'Other YAML files that a phase takes species from'],
    phase: [name, 'Which phase of the gas file. By default, its first ideal gas'],
    species: [names, 'Use only these species'],
    elements: [names, 'Use only the species that are made of these'],
    exclude: [names, 'Leave these species out'],
    feed: [byName(number), 'Moles, by species or element'],
    temperature: [number, 'In kelvin'],
    pressure: [z.union([z.number(), z.string()]), 'In pascals, or with its unit, as in "2 bar"'],
  },
  ...['gas', 'feed', 'temperature', 'pressure'],
);

const smps = fields(
  { time: [file, 'The .tim file'], stoch: [file, 'The .sto file'] },
  'time',
  'stoch',
);

const model = fields({
  $schema: [z.string(), 'For editors. genlp passes over it'],
  format: [z.literal(MODEL_FORMAT), 'The version of this format'],
  name: [name, 'A title for output'],
  base: [file, 'An MPS, LP or CBF file that the rest is merged over'],
  sense: [z.enum(['minimize', 'maximize']), 'By default minimize'],
  constant: [number, 'Added to the objective'],
  variables: [byName(variable.nullable()), 'By name'],
  constraints: [byName(constraint), 'By name'],
  terms: [byName(termOf('objective')), 'Risks and other convex parts of the objective, by name'],
  rowRisk: [termOf('constraint'), 'The risk of each inequality that has none of its own'],
  uncertain: [
    byName(distribution),
    'What samples are drawn from, by path, such as constraints.demand.min',
  ],
  smps: [smps, 'The files that make base the core of an SMPS model'],
  portfolio: [portfolio, 'The best shares of the tickers in a table of prices'],
  equilibrium: [equilibrium, 'Chemical equilibrium at a fixed temperature and pressure'],
  c: [z.array(number), "In the paper's form: the costs"],
  A: [z.array(z.array(number)), "In the paper's form: the rows of A x = b"],
  b: [z.array(number), "In the paper's form: the right-hand sides"],
  k: [z.int().min(0), "In the paper's form: how many of the first variables are in the norm"],
}).meta({ title: 'A genlp model' });

export function modelJsonSchema(target: 'draft-7' | 'openapi-3.0'): object {
  return z.toJSONSchema(model, { target });
}
