import { largestMagnitude } from '../linalg/vector.js';
import { type ActiveSet, LOOSE, LOWER, type Side, UPPER } from './active-set.js';
import type { Crossing, Direction, Margin, Margins } from './margins.js';
import { type Line, Solution } from './solution.js';

/** Shares of a direction's squared size: a pivot that is better avoided, and one that is zero. */
const WEAK = 1e-9;
const ZERO = 1e-14;

/** Changes the active set where a margin reaches 0, in a way that keeps its system regular. */
export class Pivots {
  private readonly probe: Solution;

  constructor(
    private readonly active: ActiveSet,
    private readonly margins: Margins,
  ) {
    this.probe = new Solution(active.program);
  }

  /**
   * As a rule, the item alone changes its state. But where freeing it opens a direction with no
   * risk, or holding it repeats other limits, it changes places with whatever blocks that direction,
   * as in the simplex method. Where nothing does, no pivot is made and the direction is returned.
   */
  make(line: Line, crossing: Crossing): Direction | undefined {
    const { item, side, at } = crossing;
    const direction = this.push(crossing);
    const response = this.margins.of(this.probe, item, side);
    const strength = response / direction.size ** 2;
    const block = strength <= WEAK ? this.block(line, at, direction, side) : undefined;
    if (block && block.at * response <= -this.margins.of(line.base, item, side)) {
      if (block.item === item) this.active.set(item, block.side);
      else for (const margin of [block, crossing]) this.toggle(margin);
    } else if (strength > ZERO) this.toggle(crossing);
    else return direction;
    return undefined;
  }

  private toggle({ item, side }: Margin): void {
    this.active.set(item, this.active.states[item] === LOOSE ? side : LOOSE);
  }

  /** Moves a held item off its limit by 1, or gives a loose one a multiplier of 1. */
  private push({ item, side }: Margin): Direction {
    const { active, probe } = this;
    const amongLoose = active.states[item] !== LOOSE;
    probe.gradient.fill(0);
    if (!amongLoose) probe.gradient[item] = -side;
    active.solve(probe, item, amongLoose ? side : 0);
    active.price(probe);
    const size = Math.max(1, largestMagnitude(amongLoose ? probe.values : probe.multipliers));
    return { solution: probe, entering: item, amongLoose, size };
  }

  /** Another item, or the entering one at its own far limit. */
  private block(line: Line, t: number, direction: Direction, side: Side): Crossing | undefined {
    const other = this.margins.firstBlock(line, t, direction);
    const { entering: item, amongLoose } = direction;
    const far = side === LOWER ? 'upper' : 'lower';
    if (!amongLoose || !Number.isFinite(this.active.program.limits[far][item])) return other;
    const room = ({ limits, values }: Solution): number =>
      side * (limits[far][item] - values[item]);
    const at = room(line.base) + t * room(line.slope);
    return other && other.at < at ? other : { item, side: side === LOWER ? UPPER : LOWER, at };
  }
}
