import type { Profile } from '../profile.js';
import type { BatchData, Row } from './batch-data.js';

export interface Point {
  readonly x: number;
  /** NaN for a scenario with no optimum, which breaks the line. */
  readonly y: number;
  readonly row: Row;
}

export interface Series {
  /** The value of the other swept input, in a grid of two. */
  readonly level?: number;
  readonly points: readonly Point[];
}

export interface Sweep {
  /** Whether a series has one scenario at each x, so that its points can be joined. */
  readonly joined: boolean;
  readonly series: readonly Series[];
  /** In a grid of two: the input that tells the series apart. */
  readonly by?: string;
}

const MOST_SERIES = 6;

/** The inputs that every scenario sets, and not all alike. Those with more values come first. */
export function sweptPaths({ rows, inputs }: BatchData): string[] {
  const valid = rows.filter((row) => row.status !== 'invalid');
  return [...inputs]
    .filter(([, column]) => valid.every((row) => column.has(row.index)))
    .map(([path, column]) => ({ path, levels: new Set(column.values()).size }))
    .filter(({ levels }) => levels > 1)
    .sort((a, b) => b.levels - a.levels)
    .map(({ path }) => path);
}

/** The objective against one of the `swept` inputs. */
export function sweepOf(data: BatchData, swept: readonly string[], path: string): Sweep {
  const points = pointsOf(data, path);
  if (swept.length === 1) return drawn([{ points }]);
  const other = swept.length === 2 ? swept.find((each) => each !== path) : undefined;
  const lines = other === undefined ? [] : split(points, data.inputs.get(other));
  // In a grid each level has a line of its own. Random draws have a level each.
  if (other === undefined || lines.length > points.length / 2) return cloud(points);
  const solved = lines.filter((line) => line.points.some(({ y }) => !Number.isNaN(y)));
  const sweep = drawn(evenly(solved, MOST_SERIES));
  return sweep.joined ? { ...sweep, by: other } : cloud(points);
}

export interface TradeOff {
  /** Whether x is the one risk at weight 1, or else the terms with their weights. */
  readonly isUnweighted: boolean;
  readonly points: readonly Point[];
}

/** The risk at weight 1, where there is one term and its weight is known. At weight 0 it is not. */
export function unweightedRisk(
  data: BatchData,
  profile: Profile | undefined,
  row: Row,
): number | undefined {
  const weight = data.terms === 1 ? (data.weights.get(row.index) ?? profile?.weight) : undefined;
  return row.volatility ?? (weight && row.risk !== undefined ? row.risk / weight : undefined);
}

/** Expected cost against risk. The weight is taken out where it is known: it may be what varies. */
export function tradeOffOf(data: BatchData, profile: Profile | undefined): TradeOff {
  const optimal = data.rows.filter((row) => row.status === 'optimal');
  const isUnweighted = optimal.every(
    (row) =>
      unweightedRisk(data, profile, row) !== undefined || (data.terms === 1 && row.risk === 0),
  );
  const points = optimal
    .map((row) => ({
      x: (isUnweighted ? unweightedRisk(data, profile, row) : row.risk) ?? NaN,
      y: row.linear ?? NaN,
      row,
    }))
    .filter(({ x }) => Number.isFinite(x));
  return { isUnweighted, points: thin(points, 90) };
}

function pointsOf({ rows, inputs }: BatchData, path: string): Point[] {
  const column = inputs.get(path);
  return rows
    .map((row) => ({
      x: column?.get(row.index) ?? NaN,
      y: row.status === 'optimal' ? (row.objective ?? NaN) : NaN,
      row,
    }))
    .filter(({ x }) => !Number.isNaN(x))
    .sort((a, b) => a.x - b.x);
}

function split(points: readonly Point[], column?: ReadonlyMap<number, number>): Series[] {
  const byLevel = new Map<number, Point[]>();
  for (const point of points) {
    const level = column?.get(point.row.index) ?? NaN;
    const line = byLevel.get(level);
    if (line) line.push(point);
    else byLevel.set(level, [point]);
  }
  return [...byLevel].sort(([a], [b]) => a - b).map(([level, line]) => ({ level, points: line }));
}

function drawn(series: readonly Series[]): Sweep {
  const repeats = ({ points }: Series): boolean =>
    points.some((point, k) => k > 0 && point.x === points[k - 1].x);
  if (series.some(repeats)) return cloud(series.flatMap(({ points }) => points));
  return { joined: true, series: series.map((s) => ({ ...s, points: thin(s.points, 400) })) };
}

function cloud(points: readonly Point[]): Sweep {
  const solved = points.filter(({ y }) => !Number.isNaN(y));
  return { joined: false, series: [{ points: thin(solved, 90) }] };
}

/** At most `most` of the items, evenly spaced, ends included. */
function evenly<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  const step = (items.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, k) => items[Math.round(k * step)]);
}

/** One point for each cell of a grid over the plot, so that outliers and gaps stay. */
function thin(points: readonly Point[], cells: number): readonly Point[] {
  if (points.length <= 1000) return points;
  const across = cellOf(points, 'x', cells);
  const down = cellOf(points, 'y', cells);
  const taken = new Set<number>();
  return points.filter((point) => {
    const cell = across(point) * (cells + 2) + (Number.isNaN(point.y) ? cells + 1 : down(point));
    return !taken.has(cell) && Boolean(taken.add(cell));
  });
}

function cellOf(points: readonly Point[], axis: 'x' | 'y', cells: number): (p: Point) => number {
  let min = Infinity;
  let max = -Infinity;
  for (const point of points) {
    if (point[axis] < min) min = point[axis];
    if (point[axis] > max) max = point[axis];
  }
  return (point) => Math.floor(((point[axis] - min) / (max - min || 1)) * cells);
}
