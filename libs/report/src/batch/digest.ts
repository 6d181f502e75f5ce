import type { ScenarioResult, Status } from '#core/model/result.js';
import { shortName } from './labels.js';
import type { SpreadsPart } from './spreads.js';

/** A result without its vectors. A tuple, since a report holds one for each scenario. */
export type Outcome = readonly [
  index: number,
  name: string,
  status: Status,
  objective: number | null,
  linear: number | null,
  gap: number | null,
  cycles: number,
  seconds: number,
  terms: number,
  /** Where the objective is a Sharpe ratio, and so does not show the risk. */
  volatility?: number | null,
];

/** One value that a scenario sets. */
export interface Setting {
  readonly path: string;
  /** Text where it is no finite number, such as "inf" or "2 bar". */
  readonly value: number | string;
  /** The model's own, where it has one. */
  readonly base?: number | string;
}

/** The numbers that some scenarios set. A row's `values` go by `paths`. */
export interface Inputs {
  readonly paths: readonly string[];
  /** The model's own numbers there. */
  readonly bases: readonly (number | null)[];
  readonly rows: readonly InputRow[];
  /** Whether there were more than these. */
  readonly isCut: boolean;
}

export type InputRow = readonly [
  index: number,
  /** The weight that the scenario gives its risk, itself or by a confidence. */
  weight: number | null,
  values: readonly (number | null)[],
];

/** What views need to know of part of a batch. Digests add up, in any order, in a `BatchData`. */
export interface Digest {
  readonly outcomes?: readonly Outcome[];
  readonly inputs?: Inputs;
  readonly spreads?: SpreadsPart;
  /** Of the constraints that bind. */
  readonly prices?: SpreadsPart;
}

export function outcomeOf(result: ScenarioResult): Outcome {
  const outcome = [
    result.index,
    shortName(result.scenario),
    result.status,
    rounded(result.objective, 12),
    rounded(result.linear, 12),
    rounded(result.gap, 2),
    result.cycles,
    result.seconds,
    Object.keys(result.terms ?? {}).length,
  ] as const;
  return result.sharpe === undefined ? outcome : [...outcome, rounded(result.terms?.risk, 12)];
}

/** To the digits that views hold, so that they agree on which of two near ties is the larger. */
export function shownObjective({ objective }: ScenarioResult): number {
  return rounded(objective, 12) ?? NaN;
}

function rounded(value: number | undefined, digits: number): number | null {
  return value === undefined ? null : Number(value.toPrecision(digits));
}
