// The package's public entry. Whatever is exported here must keep working, so little is.
export { InputError } from '#core/model/errors.js';
export type { Frontier, FrontierPoint } from '#core/solve/frontier.js';
export type { Progress } from '#core/model/context.js';
export type { Method } from '#core/model/options.js';
export type { PlanResult } from '#core/model/plan.js';
export type { Result, Status } from '#core/model/result.js';
export { checkTerm, type TermCheck } from './check-term.js';
export type { TermFunction, TermPlugin } from '#core/model/terms/custom.js';
export type { LabelledResult as ScenarioResult } from '#formats/types.js';
export { type BatchOptions, solveBatch } from './batch.js';
export type { ByStatus } from './by-status.js';
export type { ModelDocument, Patch, StrictModel, StrictPatch } from './document.js';
export { frontier, type FrontierOptions } from './frontier.js';
export { type Model, type ModelInput, readModel, type ReadOptions } from './model.js';
export { plan, type PlanOptions } from './plan.js';
export { solve, type SolveOptions } from './solve.js';
export { type Verification, verify, type VerifyOptions } from './verify.js';
