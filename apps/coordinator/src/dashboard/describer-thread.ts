import { connectPromptly, whenConnected } from '#cluster/store/connection.js';
import { serve } from '#cluster/threads.js';
import { Models } from '#cluster/work/models.js';
import type { Result } from '#core/model/result.js';
import { loadPlugins } from '#formats/plugins.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import type { Inputs } from '#report/batch/digest.js';
import { inputsOf } from '#report/batch/inputs.js';
import { type Profile, profileOf } from '#report/profile.js';
import { describeScenario } from '#report/solution/scenario.js';
import type { Solution } from '#report/solution/solution.js';

/** `model` is the hash of a stored model, and `result` is JSON. */
export interface DescriberCalls {
  profile(model: string): Promise<Profile>;
  inputs(ask: { model: string; scenarios: Scenario[]; total: number }): Promise<Inputs>;
  solution(ask: {
    model: string;
    scenario: Scenario;
    result: string;
    most: number;
  }): Promise<Solution>;
}

await serve<DescriberCalls>(async ({ settings }) => {
  const redis = connectPromptly(settings.redis, 60_000);
  const models = new Models(redis, await loadPlugins(settings.plugin));
  const compiled = async (model: string): Promise<CompiledModel> => {
    await whenConnected(redis);
    return models.get(model);
  };
  return {
    profile: async (model) => profileOf((await compiled(model)).model),
    inputs: async ({ model, scenarios, total }) =>
      inputsOf(scenarios, total, await compiled(model)),
    solution: async ({ model, scenario, result, most }) =>
      describeScenario(await compiled(model), scenario, JSON.parse(result) as Result, most),
  };
});
