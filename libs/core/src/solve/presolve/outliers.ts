import { equilibrate } from '../../numeric/equilibrate.js';
import type { Model } from '../../model/model.js';
import { areNear } from '../../model/units.js';

export type Field = 'cost' | 'lower' | 'upper' | 'rowLower' | 'rowUpper';

/** One of a model's numbers, with its binary exponent in the units of the matrix. */
export interface Entry {
  readonly field: Field;
  readonly place: number;
  readonly level: number;
}

/**
 * Which sizes are taken for the ordinary ones: those that were written nearest to 1, or the smallest.
 * The first is how people write, and the second owes nothing to their units. With `large`, a
 * number needs no other to stand above: a model may have no limit but "no limit".
 */
export type Baseline = 'written' | 'smallest' | 'large';

const LARGE = 1e6;
const LARGE_ORDERS = 15;

/** So many binary orders with no number in them set the numbers above apart. */
const LEAP = 11;

/** Numbers that change by less than this factor stand among the others as they did. */
const SAME_LEVEL = 2;

const LIMITS = ['lower', 'upper', 'rowLower', 'rowUpper'] as const;

const double = new Float64Array(1);
const words = new Uint32Array(double.buffer);

function exponentOf(value: number): number {
  double[0] = value;
  return (words[1] >>> 20) & 0x7ff;
}

/** Finds the costs and limits that stand far above the rest, as "no limit" and penalties do. */
export class Outliers {
  /** Scenarios share most of their arrays, so each is gone through once. */
  private readonly last = new Map<Field, { model: Model; levels: Levels }>();
  private readonly lastFound = new Map<
    Field,
    { model: Model; baseline: Baseline; found: Entry[] }
  >();

  of(model: Model, baseline: Baseline): Entry[] {
    if (baseline === 'large') return large(model);
    return [...this.among(model, ['cost'], baseline), ...this.among(model, LIMITS, baseline)];
  }

  private among(model: Model, fields: readonly Field[], baseline: Baseline): Entry[] {
    const last = this.lastFound.get(fields[0]);
    const isSame =
      last?.baseline === baseline &&
      last.model.matrix === model.matrix &&
      fields.every((field) => areNear(last.model[field], model[field], SAME_LEVEL));
    if (isSame) return last.found;
    const found = this.above(model, fields, baseline);
    this.lastFound.set(fields[0], { model, baseline, found });
    return found;
  }

  private above(model: Model, fields: readonly Field[], baseline: Baseline): Entry[] {
    const parts = new Map<number, Bin[]>();
    for (const field of fields) {
      for (const [part, bins] of this.levelsOf(model, field)) {
        parts.set(part, bins.concat(parts.get(part) ?? []));
      }
    }
    const ordinary = [...parts].map(([part, bins]) => ({ part, ...ordinaryOf(bins, baseline) }));
    const nearest = ordinary.reduce((least, { size }) => Math.min(least, Math.abs(size)), Infinity);
    const cutoffs = new Map<number, number>();
    for (const { part, top, size } of ordinary) {
      if (size > Math.max(nearest + LEAP, LARGE_ORDERS)) cutoffs.set(part, -Infinity);
      else if (top < Infinity) cutoffs.set(part, top);
    }
    const found: Entry[] = [];
    for (const field of cutoffs.size > 0 ? fields : []) {
      forEachLevel(model, field, (place, part, level) => {
        if (level > (cutoffs.get(part) ?? Infinity)) found.push({ field, place, level });
      });
    }
    return found;
  }

  private levelsOf(model: Model, field: Field): Levels {
    const last = this.last.get(field);
    if (last?.model[field] === model[field] && last.model.matrix === model.matrix)
      return last.levels;
    const levels = histogram(model, field);
    this.last.set(field, { model, levels });
    return levels;
  }
}

function large(model: Model): Entry[] {
  return (['cost', ...LIMITS] as const).flatMap((field) =>
    [...model[field].entries()]
      .filter(([, value]) => Math.abs(value) >= LARGE && Number.isFinite(value))
      .map(([place, value]) => ({ field, place, level: exponentOf(value) })),
  );
}

/** The numbers at one level: how many, and the sum of the exponents that they were written with. */
interface Bin {
  readonly level: number;
  count: number;
  written: number;
}

/** For each connected part of the matrix. */
type Levels = ReadonlyMap<number, Bin[]>;

function forEachLevel(
  model: Model,
  field: Field,
  visit: (place: number, part: number, level: number) => void,
): void {
  const { row, column, partOfRow, partOfColumn } = equilibrate(model.matrix);
  const isRow = field === 'rowLower' || field === 'rowUpper';
  const [units, parts] = isRow ? [row, partOfRow] : [column, partOfColumn];
  const values = model[field];
  const isCost = field === 'cost';
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size === 0 || size === Infinity || (isRow && parts[k] < 0)) continue;
    const unit = units[k] || 1;
    visit(k, parts[k], exponentOf(isCost ? size * unit : size / unit));
  }
}

function histogram(model: Model, field: Field): Levels {
  const values = model[field];
  const parts = new Map<number, Map<number, Bin>>();
  let [lastPart, bins] = [NaN, new Map<number, Bin>()];
  forEachLevel(model, field, (place, part, level) => {
    if (part !== lastPart)
      parts.set((lastPart = part), (bins = parts.get(part) ?? new Map<number, Bin>()));
    let bin = bins.get(level);
    if (!bin) bins.set(level, (bin = { level, count: 0, written: 0 }));
    bin.count++;
    bin.written += exponentOf(values[place]) - exponentOf(1);
  });
  return new Map([...parts].map(([part, own]) => [part, [...own.values()]]));
}

/** A run of levels with no leap in it. */
interface Cluster {
  /** Its highest level, or ∞ where no other is above it. */
  readonly top: number;
  /** By how many binary orders its numbers, as they were written, pass everyday ones. */
  readonly size: number;
}

function ordinaryOf(bins: Bin[], baseline: Baseline): Cluster {
  let nearest: Cluster = { top: Infinity, size: Infinity };
  let [count, written] = [0, 0];
  bins.sort((a, b) => a.level - b.level);
  for (let k = 0; k < bins.length; k++) {
    count += bins[k].count;
    written += bins[k].written;
    const isLast = k === bins.length - 1;
    if (!isLast && bins[k + 1].level - bins[k].level <= LEAP) continue;
    const top = isLast ? Infinity : bins[k].level;
    if (baseline === 'smallest') return { top, size: 0 };
    // Everyday numbers lie around 16, not around 1.
    const size = written / count - 4;
    if (Math.abs(size) < Math.abs(nearest.size)) nearest = { top, size };
    count = written = 0;
  }
  return nearest;
}
