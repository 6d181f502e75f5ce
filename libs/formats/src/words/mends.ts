import type { Model } from '#core/model/model.js';
import { readEntries } from '#core/model/names.js';
import type { Mend } from '#core/model/result.js';

/** A change of one limit that would end a conflict by itself. */
export interface LimitChange {
  /** Such as "raise the max of coal". */
  readonly action: string;
  readonly from: number;
  readonly to: number;
}

/** As many as are printed. */
const DIGITS = 7;

/** The least, for the size of its limit, is first. */
export function limitChangesOf(model: Model, mend: Mend | undefined): LimitChange[] {
  const shareOf = ({ from, to }: LimitChange): number => Math.abs((to - from) / from);
  return [
    ...changesOf(mend?.constraints, model.constraints, model.rowLower, model.rowUpper),
    ...changesOf(mend?.variables, model.variables, model.lower, model.upper),
  ].sort((a, b) => shareOf(a) - shareOf(b) || 0);
}

function changesOf(
  changes: Readonly<Record<string, number>> | undefined,
  names: readonly string[],
  lower: Float64Array,
  upper: Float64Array,
): LimitChange[] {
  return [...readEntries(changes, names)].flatMap((change, k) => {
    if (change === 0) return [];
    const from = change > 0 ? upper[k] : lower[k];
    const side = lower[k] === upper[k] ? '' : `the ${change > 0 ? 'max' : 'min'} of `;
    const action = `${change > 0 ? 'raise' : 'lower'} ${side}${names[k]}`;
    return [{ action, from, to: roundedOutwards(from + change, Math.sign(change)) }];
  });
}

/** A limit that was rounded towards the old one would, once typed in, still be in conflict. */
function roundedOutwards(value: number, sign: number): number {
  const nearest = Number(value.toPrecision(DIGITS));
  if (sign * (value - nearest) <= 1e-10 * Math.abs(value)) return nearest;
  const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - DIGITS);
  return Number((nearest + sign * lastDigit).toPrecision(DIGITS));
}
