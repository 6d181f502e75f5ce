import type { Model } from '#core/model/model.js';
import type { Progress } from '#core/model/context.js';
import type { Result, ScenarioResult } from '#core/model/result.js';
import type { FrontierPoint } from '#core/solve/frontier.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import type { ShownPlan } from './plan/shown.js';

export interface SolveInput {
  readonly kind: 'solve';
  readonly title?: string;
  readonly model: Model;
  readonly result: Result;
  /** The solve's progress events, for the chart of bounds. */
  readonly history?: readonly Progress[];
}

export interface BatchInput {
  readonly kind: 'batch';
  readonly title: string;
  readonly model?: Model;
  /** In any order. Read once, before `scenarios`. */
  readonly results: AsyncIterable<ScenarioResult>;
  /** They give the swept values. Where `total` is known, a huge batch is sampled. */
  readonly scenarios?: AsyncIterable<Scenario> & { readonly total?: number };
  /** With `scenarios`, it gives each scenario's own limits, and so its conflict in words. */
  readonly compiled?: CompiledModel;
}

export interface FrontierInput {
  readonly kind: 'frontier';
  readonly title?: string;
  readonly model: Model;
  /** The term whose risk was traced, where the model has several. */
  readonly term?: string;
  /** For a portfolio: the page then marks the best Sharpe ratio. */
  readonly riskFree?: number;
  /** The corners, which the curve is drawn through. */
  readonly points: readonly FrontierPoint[];
  /** Whether those are only some points of the frontier, so that its least risk is not known. */
  readonly isPartial?: boolean;
  /** The ends, by the sign of their change of c·x, that go on beyond the points. */
  readonly endless?: readonly number[];
  /** The points that were asked for, which the table lists in place of the corners. */
  readonly chosen?: readonly FrontierPoint[];
}

export interface PlanInput extends ShownPlan {
  readonly kind: 'plan';
  readonly title?: string;
}

export type ReportInput = SolveInput | BatchInput | FrontierInput | PlanInput;
