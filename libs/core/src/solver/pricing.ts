import type { Model } from '../model/model.js';
import type { PricingRequest, Stored } from './context.js';

/** Solves one pricing subproblem. It keeps nothing, so any worker can answer any request. */
export function answerPricing(model: Model, { term, question }: PricingRequest): Stored {
  const priced = model.terms[term];
  return priced.family === 'priced' && question instanceof Float64Array
    ? priced.price(question)
    : null;
}
