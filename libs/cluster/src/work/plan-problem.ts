import type { PlanProblem } from '#core/model/plan.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import { compileModel } from '#formats/compile.js';
import { planProblem } from '#formats/stochastic/plan-problem.js';
import type { Blocks } from '../store/blocks.js';
import { readPlanInput } from '../store/plans/input.js';

/** The same problem on the master and on every worker. Sampled scenarios need only their seed. */
export async function loadProblem(
  blocks: Blocks,
  id: string,
  plugins: TermPlugin[],
): Promise<PlanProblem> {
  const { source, spec } = await readPlanInput(blocks, id);
  return planProblem(await compileModel(source, { plugins }), spec);
}
