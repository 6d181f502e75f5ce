// Scenarios that scatter round a base lie nearer to their median than to one another: from the last
// one, its changes must be undone as well. Those of a sweep do not, and never leave the last basis.
import { changed, type Model } from '../../model/model.js';

const ARRAYS = ['cost', 'lower', 'upper', 'rowLower', 'rowUpper'] as const;
/** After so many scenarios in a row that a centre has not served, another is tried. */
const PATIENCE = 8;
/** A new centre costs a solve, so it must be nearer than this share of the last scenario's distance. */
const WORTHWHILE = 0.9;
/** A centre is refined until it stands for 3 to this power of scenarios. */
const MOST_LEVELS = 3;

/** Watches the scenarios of one matrix, and says when to start from their centre. */
export class Centre {
  private kept?: Model;
  private recent: Model[] = [];
  private idle = PATIENCE;
  /** Since the centre was sought: scenarios, medians of three of them, medians of those, and so on. */
  private levels: Model[][] = [];
  private refined?: Model;

  /** Its optimum has been kept. */
  moveTo(model: Model): void {
    this.kept = model;
  }

  note(model: Model): void {
    this.recent = [model, ...this.recent.slice(0, 2)];
    if (this.levels.length > 0) this.refine(model, 0);
  }

  /** The centre, if it is nearer than the last scenario. */
  serving(next: Model): Model | undefined {
    const { kept, recent } = this;
    const isNearer = kept !== undefined && distance(kept, next) < distance(recent[0], next);
    this.idle = isNearer ? 0 : this.idle + 1;
    return isNearer ? kept : undefined;
  }

  /** A better centre, or where one is due and would serve, a new one. */
  propose(next: Model): Model | undefined {
    const { refined } = this;
    this.refined = undefined;
    if (refined && this.idle < PATIENCE) return refined;
    if (this.idle < PATIENCE || this.recent.length < 3) return undefined;
    this.idle = 0;
    const centre = medianOf(this.recent);
    const serves = distance(centre, next) < WORTHWHILE * distance(this.recent[0], next);
    this.levels = serves ? [[], [centre]] : [];
    return serves ? centre : undefined;
  }

  /** The remedian (Rousseeuw and Bassett, 1990), which holds only a few scenarios at a time. */
  private refine(model: Model, level: number): void {
    const { levels } = this;
    if (level === levels.length) this.refined = model;
    if (level === MOST_LEVELS) this.levels = [];
    else if ((levels[level] ??= []).push(model) === 3)
      this.refine(medianOf(levels[level].splice(0)), level + 1);
  }
}

function medianOf([a, b, c]: readonly Model[]): Model {
  const medians = ARRAYS.map((name) => [name, median(a[name], b[name], c[name])] as const);
  return changed(a, Object.fromEntries(medians));
}

function median(a: Float64Array, b: Float64Array, c: Float64Array): Float64Array {
  if (a === b || a === c) return a;
  if (b === c) return b;
  const middle = a.slice();
  for (let k = 0; k < a.length; k++) {
    if (a[k] !== b[k])
      middle[k] = Math.max(Math.min(a[k], b[k]), Math.min(Math.max(a[k], b[k]), c[k]));
  }
  return middle;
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
