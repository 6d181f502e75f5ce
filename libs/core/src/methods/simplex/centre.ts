// Scenarios that scatter round a base lie nearer to their median than to one another: from the last
// one, its changes must be undone as well. Those of a sweep do not, and never leave the last basis.
import { changed, type Model } from '../../model/model.js';

const ARRAYS = ['cost', 'lower', 'upper', 'rowLower', 'rowUpper'] as const;
/** After so many scenarios in a row that a centre has not served, another is tried. */
const PATIENCE = 8;
/** A new centre costs a solve, so it must be nearer than this share of the last scenario's distance. */
const WORTHWHILE = 0.9;

/** Watches the scenarios of one matrix, and says when to start from their centre. */
export class Centre {
  /** The one whose optimum has been kept. */
  model?: Model;
  private recent: Model[] = [];
  private idle = PATIENCE;

  note(model: Model): void {
    this.recent = [model, ...this.recent.slice(0, 2)];
  }

  serves(next: Model): boolean {
    const { model, recent } = this;
    const isNearer = model !== undefined && distance(model, next) < distance(recent[0], next);
    this.idle = isNearer ? 0 : this.idle + 1;
    return isNearer;
  }

  /** A new centre, where one is due and would serve. */
  propose(next: Model): Model | undefined {
    if (this.idle < PATIENCE || this.recent.length < 3) return undefined;
    this.idle = 0;
    const [a, b, c] = this.recent;
    const medians = ARRAYS.map((name) => [name, median(a[name], b[name], c[name])] as const);
    const centre = changed(a, Object.fromEntries(medians));
    return distance(centre, next) < WORTHWHILE * distance(a, next) ? centre : undefined;
  }
}

function median(a: Float64Array, b: Float64Array, c: Float64Array): Float64Array {
  if (a === b || a === c) return a;
  if (b === c) return b;
  return a.map((x, k) => Math.max(Math.min(x, b[k]), Math.min(Math.max(x, b[k]), c[k])));
}

/** The sum of the relative changes, each of at most 1. */
function distance(from: Model, to: Model): number {
  let sum = 0;
  for (const name of ARRAYS) if (from[name] !== to[name]) sum += change(from[name], to[name]);
  return sum;
}

function change(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) {
    if (a[k] !== b[k]) sum += Math.abs(a[k] - b[k]) / (Math.abs(a[k]) + Math.abs(b[k])) || 1;
  }
  return sum;
}
