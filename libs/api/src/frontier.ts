import { parseOptions } from '#batch/option-rules.js';
import { InputError } from '#core/model/errors.js';
import type { Frontier, FrontierOptions as CoreOptions } from '#core/solve/frontier.js';
import type { ByStatus } from './by-status.js';
import type { Patch } from './document.js';
import {
  type ModelInput,
  modelUnder,
  openModel,
  type PluginOptions,
  type WarningOptions,
} from './model.js';

export interface FrontierOptions extends CoreOptions, PluginOptions, WarningOptions {
  /** Trace the model under this patch. */
  readonly scenario?: Patch;
  /** Once it is aborted, the frontier ends with the status `limit` and the points so far. */
  readonly signal?: AbortSignal;
}

/** The least risk at each expected cost, exactly. Bad input rejects with InputError. */
export async function frontier(
  model: ModelInput,
  options: FrontierOptions = {},
): Promise<ByStatus<Frontier>> {
  const { term, at, scenario, signal, onWarning, plugins, ...settings } = options;
  const { timeLimit, summary } = parseOptions(settings);
  if (at !== undefined && !Array.isArray(at)) {
    throw new InputError('must be a list of numbers', { path: 'at' });
  }
  const open = await openModel(model, { plugins });
  const { traceFrontier } = await import('#core/solve/frontier.js');
  return traceFrontier(modelUnder(open, scenario, onWarning), {
    term,
    at,
    summary,
    timeLimit,
    signal,
  }) as Promise<ByStatus<Frontier>>;
}
