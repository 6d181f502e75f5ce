import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { type Frontier, type FrontierOptions, traceFrontier } from '#core/solve/frontier.js';
import type { CompiledModel } from '#formats/types.js';
import type { FrontierInput } from '#report/input.js';

/** Chosen points say nothing of the least risk, so their page shows them on the whole frontier. */
export async function frontierPage(
  title: string,
  { model, riskFree }: CompiledModel,
  found: Frontier,
  isChosen: boolean,
  options: FrontierOptions,
): Promise<FrontierInput> {
  const chosen = isChosen ? found.points : undefined;
  const page = { kind: 'frontier', title, model, term: found.term, chosen } as const;
  const whole = isChosen && found.status === 'complete' ? await wholeOf(model, options) : found;
  if (whole?.status !== 'complete') {
    return { ...page, title: `${title} (not complete)`, points: found.points, isPartial: true };
  }
  // The best ratio is known only for an objective with no other part.
  const { points, rays } = whole;
  const rated = { ...page, points, riskFree: model.terms.length === 1 ? riskFree : undefined };
  if (!rays) return rated;

  // A ray is drawn for as far again as the points reach.
  const linears = [...points, ...found.points].map(({ linear }) => linear).sort((a, b) => a - b);
  const [lowest, highest] = [linears[0], linears[linears.length - 1]];
  const reach = highest - lowest || Math.abs(highest) || 1;
  const endless = rays.map(({ linear }) => linear);
  const at = endless.map((sign) => (sign < 0 ? lowest - reach : highest + reach));
  const further = await traceFrontier(model, { term: found.term, at });
  const heading = `${title} (cut off: it goes on without end)`;
  return { ...rated, title: heading, points: [...points, ...further.points], endless };
}

/** Undefined where its corners would not fit in memory, which is one reason to choose points. */
async function wholeOf(model: Model, options: FrontierOptions): Promise<Frontier | undefined> {
  try {
    return await traceFrontier(model, options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
