import type { Form } from './form.js';

/** The share of the way to a wall that a step may go. */
const APPROACH = 0.995;
/** A slight pull back to a lone wall, or the barrier would push a costless variable away for ever. */
const TETHER = 1e-2;
/** How far a multiplier may stray from barrier / distance, as a factor. */
const STRAY = 1e8;

/** The finite bounds, each with its logarithmic barrier and its multiplier. */
export class Walls {
  readonly count: number;
  private readonly variable: Int32Array;
  /** 1 for a lower bound, −1 for an upper one. */
  private readonly side: Int8Array;
  private readonly tether: Float64Array;
  /** Kept apart from the point, whose rounding would swallow a small one. */
  private readonly distance: Float64Array;
  private readonly multiplier: Float64Array;

  constructor({ lower, upper, unit }: Form, point: Float64Array, barrier: number) {
    const walls = [...point.keys()].flatMap((j) => {
      const sides = lower[j] === upper[j] ? [] : [1, -1];
      const finite = sides.filter((side) => Number.isFinite(side > 0 ? lower[j] : upper[j]));
      return finite.map((side) => ({ j, side, alone: finite.length === 1 }));
    });
    this.count = walls.length;
    this.variable = Int32Array.from(walls, ({ j }) => j);
    this.side = Int8Array.from(walls, ({ side }) => side);
    this.distance = Float64Array.from(walls, ({ j, side }) =>
      side > 0 ? point[j] - lower[j] : upper[j] - point[j],
    );
    this.tether = this.distance.map((distance, w) =>
      walls[w].alone ? TETHER / Math.max(distance, unit[walls[w].j]) : 0,
    );
    this.multiplier = this.distance.map((distance) => barrier / distance);
  }

  addCurvature(barrier: number, gradient: Float64Array, diagonal: Float64Array): void {
    const { variable, side, tether, distance, multiplier } = this;
    for (let w = 0; w < this.count; w++) {
      gradient[variable[w]] += side[w] * barrier * (tether[w] - 1 / distance[w]);
      diagonal[variable[w]] += multiplier[w] / distance[w];
    }
  }

  longestStep(direction: Float64Array): number {
    let length = 1;
    for (let w = 0; w < this.count; w++) {
      const rate = this.side[w] * direction[this.variable[w]];
      if (rate < 0) length = Math.min(length, (-APPROACH * this.distance[w]) / rate);
    }
    return length;
  }

  /** How far a step leaves the barrier above its tangent. */
  bend(barrier: number, direction: Float64Array, length: number): number {
    let sum = 0;
    for (let w = 0; w < this.count; w++) {
      const share = (length * this.side[w] * direction[this.variable[w]]) / this.distance[w];
      sum += share - Math.log1p(share);
    }
    return barrier * sum;
  }

  /** The multipliers take their own Newton step, as far as their signs allow. */
  advance(barrier: number, direction: Float64Array, length: number): void {
    const { variable, side, distance, multiplier } = this;
    const change = multiplier.map(
      (own, w) => (barrier - own * side[w] * direction[variable[w]]) / distance[w] - own,
    );
    let ownLength = 1;
    for (let w = 0; w < this.count; w++) {
      if (change[w] < 0) ownLength = Math.min(ownLength, (-APPROACH * multiplier[w]) / change[w]);
    }
    for (let w = 0; w < this.count; w++) {
      distance[w] += length * side[w] * direction[variable[w]];
      const central = barrier / distance[w];
      const next = multiplier[w] + ownLength * change[w];
      multiplier[w] = Math.min(STRAY * central, Math.max(central / STRAY, next));
    }
  }
}
