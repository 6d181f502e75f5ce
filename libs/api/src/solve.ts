import { parseOptions } from '#batch/option-rules.js';
import type { Progress } from '#core/model/context.js';
import type { SolveOptions as CoreOptions } from '#core/model/options.js';
import type { Result } from '#core/model/result.js';
import { Solver } from '#core/solve/solver.js';
import type { ByStatus } from './by-status.js';
import type { Patch } from './document.js';
import {
  type ModelInput,
  modelUnder,
  openModel,
  type PluginOptions,
  type WarningOptions,
} from './model.js';

export interface SolveOptions
  extends Partial<Omit<CoreOptions, 'cold'>>, PluginOptions, WarningOptions {
  /** Solve the model under this patch. */
  readonly scenario?: Patch;
  /** Once it is aborted, the solve ends with the status `limit` and its best point. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Solves one model on the calling thread. Bad input rejects with InputError. */
export function solve(
  model: ModelInput,
  options?: SolveOptions & { readonly summary?: false },
): Promise<ByStatus<Result>>;
export function solve(model: ModelInput, options?: SolveOptions): Promise<ByStatus<Result, true>>;
export async function solve(model: ModelInput, options: SolveOptions = {}): Promise<Result> {
  const { scenario, signal, onProgress, onWarning, plugins, ...settings } = options;
  const solver = new Solver({ sensitivity: true, ...parseOptions(settings), cold: true });
  const open = await openModel(model, { plugins });
  return solver.solve(modelUnder(open, scenario, onWarning), { signal, onProgress });
}
