import type { Setting } from '../batch/digest.js';
import type { Listing } from './solution.js';

/** One figure in two scenarios. A side is undefined where it is not known. */
export interface Difference {
  readonly name: string;
  readonly first?: number | string;
  readonly second?: number | string;
  /** The second less the first, where both are numbers. */
  readonly change?: number;
}

/** A change under this share of the figures is the solver's tolerance. */
const NOISE = 1e-6;
/** And so is one under this share of the largest figure of their kind. */
const DUST = 1e-9;

export function differenceOf(
  name: string,
  first: Difference['first'],
  second: Difference['second'],
): Difference {
  const areNumbers = typeof first === 'number' && typeof second === 'number';
  return { name, first, second, change: areNumbers ? second - first : undefined };
}

/** The inputs that differ. What one scenario sets and the other does not has the model's value there. */
export function compareSettings(
  first: readonly Setting[],
  second: readonly Setting[],
): Difference[] {
  const [left, right] = [first, second].map((all) => new Map(all.map((one) => [one.path, one])));
  return [...new Map([...left, ...right])]
    .map(([path, { base }]) =>
      differenceOf(path, left.get(path)?.value ?? base, right.get(path)?.value ?? base),
    )
    .filter((difference) => difference.first !== difference.second);
}

/** The entries that differ, the largest change first. One that a whole listing lacks is 0. */
export function compareListings(first: Listing, second: Listing): Difference[] {
  const [left, right] = [first, second].map(({ entries, total }) => {
    const values = new Map(entries.map(({ name, value }) => [name, value]));
    return (name: string) => values.get(name) ?? (entries.length < total ? undefined : 0);
  });
  const entries = [...first.entries, ...second.entries];
  const dust = DUST * entries.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const sizeOf = ({ change = 0 }: Difference): number => Math.abs(change);
  return [...new Set(entries.map(({ name }) => name))]
    .map((name) => differenceOf(name, left(name), right(name)))
    .filter((one) => sizeOf(one) > Math.max(dust, NOISE * Math.abs(Number(one.first))))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}
