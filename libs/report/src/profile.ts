import type { Model, Sense } from '#core/model/model.js';
import { objectiveTerms } from '#core/model/row-terms.js';
import type { Term } from '#core/model/terms/term.js';

/** The little that views need to know about a model, to use the right words for it. */
export interface Profile {
  readonly sense: Sense;
  /** Whether every term is a risk. A Gibbs term, say, is not. */
  readonly risky: boolean;
  /** The weight of the risk, where that is the only term. */
  readonly weight?: number;
  /** Whether that risk is, at weight 1, a standard deviation. */
  readonly isDeviation?: boolean;
}

export function profileOf(model: Model, terms: readonly Term[] = objectiveTerms(model)): Profile {
  const only = terms.length === 1 ? terms[0] : undefined;
  return {
    sense: model.sense,
    risky: terms.every(({ outer }) => outer.cone),
    weight: only?.outer.cone ? only.weight : undefined,
    isDeviation: only?.outer.cone === 'second-order',
  };
}

interface PartNames {
  readonly linear: string;
  /** The terms as they count in the objective. */
  readonly terms: string;
  /** The only risk, without its weight. */
  readonly unweighted: string;
}

/** No figure is called plain "risk", as that could be either of the last two. */
export function partNames(profile: Profile | undefined): PartNames {
  const unweighted = profile?.isDeviation ? 'Standard deviation' : 'Unweighted risk';
  if (profile?.risky === false) return { linear: 'Linear part', terms: 'Terms', unweighted };
  const linear = profile?.sense === 'maximize' ? 'Expected return' : 'Expected cost';
  return { linear, terms: 'Weighted risk', unweighted };
}
