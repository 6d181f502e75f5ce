import type { Status } from '#core/model/result.js';
import type { Digest, Inputs, Outcome, Setting } from './digest.js';
import { MOST_INPUTS } from './sample.js';
import { Spreads } from './spreads.js';

export interface Row {
  readonly index: number;
  readonly name: string;
  readonly status: Status;
  readonly objective?: number;
  readonly linear?: number;
  /** The sum of the terms, weights included. */
  readonly risk?: number;
  /** In place of that, where the objective is a Sharpe ratio. */
  readonly volatility?: number;
  readonly gap?: number;
  readonly cycles: number;
  readonly seconds: number;
}

/** A batch as views hold it: the sum of its digests. */
export class BatchData {
  /** A new array whenever rows are added, so that views can tell by identity. */
  rows: readonly Row[] = [];
  /** By path, then by scenario. */
  readonly inputs = new Map<string, Map<number, number>>();
  /** By path: the model's own number, where it has one. */
  readonly bases = new Map<string, number>();
  /** Whether the scenarios set more numbers than `inputs` holds. */
  inputsAreCut = false;
  /** Of the scenarios that set their own. */
  readonly weights = new Map<number, number>();
  readonly spreads = new Spreads();
  /** Of the constraints that bind. */
  readonly prices = new Spreads();
  /** How many terms the model has. */
  terms = 0;

  add({ outcomes = [], inputs, spreads, prices }: Digest): void {
    if (outcomes.length > 0) this.rows = this.rows.concat(outcomes.map((o) => this.rowOf(o)));
    if (inputs) this.addInputs(inputs);
    if (spreads) this.spreads.merge(spreads);
    if (prices) this.prices.merge(prices);
  }

  /** The numbers that a scenario sets, where they are all known. */
  settingsOf(index: number): Setting[] | undefined {
    if (this.inputsAreCut) return undefined;
    return [...this.inputs].flatMap(([path, column]) => {
      const value = column.get(index);
      return value === undefined ? [] : [{ path, value, base: this.bases.get(path) }];
    });
  }

  private rowOf(outcome: Outcome): Row {
    const [index, name, status, objective, linear, gap, cycles, seconds, terms, volatility] =
      outcome;
    this.terms = Math.max(this.terms, terms);
    return {
      index,
      name,
      status,
      objective: objective ?? undefined,
      linear: linear ?? undefined,
      risk:
        objective === null || linear === null || volatility !== undefined
          ? undefined
          : Math.abs(objective - linear),
      volatility: volatility ?? undefined,
      gap: gap ?? undefined,
      cycles,
      seconds,
    };
  }

  private addInputs({ paths, bases, rows, isCut }: Inputs): void {
    paths.forEach((path, k) => {
      if (this.inputs.has(path) || this.inputs.size === MOST_INPUTS) return;
      this.inputs.set(path, new Map());
      if (bases[k] !== null) this.bases.set(path, bases[k]);
    });
    const columns = paths.map((path) => this.inputs.get(path));
    this.inputsAreCut ||= isCut || columns.includes(undefined);
    for (const [index, weight, values] of rows) {
      if (weight !== null) this.weights.set(index, weight);
      values.forEach((value, k) => {
        if (value !== null) columns[k]?.set(index, value);
      });
    }
  }
}
