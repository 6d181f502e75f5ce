import { addProduct } from '#core/numeric/sparse.js';
import type { Model } from '#core/model/model.js';
import { readEntries } from '#core/model/names.js';
import type { Progress } from '#core/model/context.js';
import type { Result } from '#core/model/result.js';
import { sideOf } from '#core/model/row-terms.js';
import { shownRisks } from '#formats/results/risks.js';
import { conflictInWords, type ConflictInWords } from '#formats/words/conflict.js';
import { type LimitChange, limitChangesOf } from '#formats/words/mends.js';
import type { Setting } from '../batch/digest.js';
import { type Profile, profileOf } from '../profile.js';

/** A named number, with its limits where the model is at hand and they are finite. */
export interface Entry {
  readonly name: string;
  readonly value: number;
  readonly min?: number;
  readonly max?: number;
  /** For a constraint, whose `value` is its price: the value of its row. */
  readonly activity?: number;
  /** For a constraint with risk, whose `value` is its margin. */
  readonly probability?: number;
}

/** The largest entries, largest first, and how many there are in all. */
export interface Listing {
  readonly entries: readonly Entry[];
  readonly total: number;
}

export type ShownConflict = Omit<ConflictInWords, 'mends'>;

type Figures = Pick<
  Result,
  'status' | 'message' | 'objective' | 'bound' | 'gap' | 'linear' | 'sharpe'
>;

/** One result as views show it. It is plain JSON. */
export interface Solution extends Figures, Pick<Result, 'cycles' | 'seconds'> {
  readonly method?: string;
  readonly profile?: Profile;
  readonly terms?: Listing;
  readonly variables?: Listing;
  readonly prices?: Listing;
  readonly risks?: Listing;
  readonly ray?: Listing;
  readonly conflict?: ShownConflict;
  readonly mends?: readonly LimitChange[];
  /** In a batch: what the scenario sets, unless that is more than a listing may hold. */
  readonly settings?: readonly Setting[];
}

export type BoundsPoint = Pick<
  Progress,
  'stage' | 'steps' | 'cycles' | 'objective' | 'bound' | 'resumed'
>;

/** `model` must be the scenario's own. Each listing keeps at most `most` entries. */
export function describeSolution(result: Result, model: Model | undefined, most: number): Solution {
  const { status, message, objective, bound, gap, linear, sharpe, method, cycles, seconds } =
    result;
  const variables = largest(result.variables, most);
  const prices = largest(result.prices, most);
  return {
    ...{ status, message, objective, bound, gap, linear, sharpe, method, cycles, seconds },
    profile: model && profileOf(model),
    terms: largest(result.terms, most),
    variables: variables && model ? withBounds(variables, model) : variables,
    prices: prices && model ? withRows(prices, model, result) : prices,
    risks: result.risks && risksOf(result, model, most),
    ray: largest(result.ray, most),
    conflict: conflictOf(result, model),
    mends: result.mend && model && limitChangesOf(model, result.mend).slice(0, most),
  };
}

function risksOf(result: Result, model: Model | undefined, most: number): Listing {
  const all = shownRisks(result, model);
  const entries = all.slice(0, most).map(({ margin, ...rest }) => ({ ...rest, value: margin }));
  return { entries, total: all.length };
}

function conflictOf(result: Result, model: Model | undefined): ShownConflict | undefined {
  if (!result.conflict) return undefined;
  if (model) {
    const { demands, shortfall } = conflictInWords(model, result);
    return { demands, shortfall };
  }
  const { constraints, variables } = result.conflict;
  const demands = [
    ...constraints.map((name) => `the constraint ${name}`),
    ...variables.map((name) => `the bounds of ${name}`),
  ];
  return { demands };
}

function largest(named: Record<string, number> | undefined, most: number): Listing | undefined {
  if (!named) return undefined;
  const entries = Object.entries(named).map(([name, value]) => ({ name, value }));
  entries.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  return { entries: entries.slice(0, most), total: entries.length };
}

function withBounds(listing: Listing, { variables, lower, upper }: Model): Listing {
  return extend(listing, variables, (j) => ({ min: finite(lower[j]), max: finite(upper[j]) }));
}

function withRows(listing: Listing, model: Model, result: Result): Listing {
  const activity = new Float64Array(model.constraints.length);
  addProduct(model.matrix, readEntries(result.variables, model.variables), activity);
  const risks = new Map(Object.entries(result.risks ?? {}));
  return extend(listing, model.constraints, (i) => ({
    activity: activity[i] + sideOf(model, i) * (risks.get(model.constraints[i])?.margin ?? 0),
    min: finite(model.rowLower[i]),
    max: finite(model.rowUpper[i]),
  }));
}

function extend(
  { entries, total }: Listing,
  names: readonly string[],
  extra: (place: number) => Partial<Entry>,
): Listing {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  names.forEach((name, place) => {
    const entry = byName.get(name);
    if (entry) byName.set(name, { ...entry, ...extra(place) });
  });
  return { entries: [...byName.values()], total };
}

function finite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
