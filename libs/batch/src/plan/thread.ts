// The entry of a plan's thread.
import { inProcess } from '#core/plan/in-process.js';
import { compileModel } from '#formats/compile.js';
import { loadPlugins } from '#formats/plugins.js';
import { planProblem } from '#formats/stochastic/plan-problem.js';
import { unpackSource } from '../setup.js';
import { serve } from '../threads/serve.js';
import type { PlanCalls, PlanSetup } from './setup.js';

void serve<PlanCalls, PlanSetup>(async ({ settings, signal }) => {
  const plugins = await loadPlugins(settings.plugins);
  const compiled = await compileModel(unpackSource(settings), { plugins });
  const subproblems = inProcess(planProblem(compiled, settings.spec));
  return { evaluate: ({ trial, groups }) => subproblems.evaluate(trial, groups, signal) };
});
