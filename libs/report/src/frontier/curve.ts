import { product } from '#core/numeric/sparse.js';
import { dot } from '#core/numeric/vector.js';
import { readEntries } from '#core/model/names.js';
import type { Term } from '#core/model/terms/term.js';
import type { FrontierPoint } from '#core/solve/frontier.js';
import { Spreads } from '../batch/spreads.js';
import type { FrontierInput } from '../input.js';
import { type Profile, profileOf } from '../profile.js';
import { type BestRatio, bestRatioOf, type CurvePoint, mixtureOf, type Stretch } from './sharpe.js';

export type { CurvePoint };

export interface Corner extends CurvePoint {
  readonly efficient: boolean;
  /** How many variables are not zero. */
  readonly held: number;
  /** Of the curve's `variables`. */
  readonly amounts: readonly number[];
}

/** A frontier as views show it. It is plain JSON. */
export interface FrontierCurve {
  readonly profile: Profile;
  /** By rising `linear`. */
  readonly corners: readonly Corner[];
  readonly chosen?: readonly Corner[];
  /** The corners, and mixtures of neighbours between them. A partial frontier has none. */
  readonly line: readonly CurvePoint[];
  /** The point of least risk, where it is known. Of several, that with the best `linear`. */
  readonly safest?: CurvePoint;
  /** The efficient end, where it is known and there is one. */
  readonly boldest?: CurvePoint;
  /** Those that move most along the frontier. */
  readonly variables: readonly string[];
  /** For a portfolio. */
  readonly best?: BestRatio;
}

const MOST_VARIABLES = 8;
const LINE_POINTS = 300;

export function curveOf(input: FrontierInput): FrontierCurve {
  const { model, term, riskFree, isPartial = false, endless = [] } = input;
  const points = input.points.toSorted((a, b) => a.linear - b.linear);
  const spreads = new Spreads();
  for (const point of points) spreads.add(point.variables);
  const variables = spreads.movers(MOST_VARIABLES).map(({ name }) => name);
  const cornerOf = (point: FrontierPoint): Corner => ({
    linear: point.linear,
    risk: point.risk,
    efficient: point.efficient,
    held: Object.values(point.variables).filter((value) => value !== 0).length,
    amounts: [...readEntries(point.variables, variables)],
  });
  const [corners, chosen] = [points.map(cornerOf), input.chosen?.map(cornerOf)];
  const traced = model.terms.filter(({ name }) => term === undefined || name === term).slice(0, 1);
  const known = { profile: profileOf(model, traced), corners, chosen, variables };
  // Between points that are not neighbouring corners, a mixture is not on the frontier.
  if (isPartial) return { ...known, line: [] };

  const stretches = traced.at(0)?.quadratic ? stretchesOf(points, traced[0], model.variables) : [];
  const better = model.sense === 'maximize' ? 1 : -1;
  const bestFirst = better > 0 ? corners.toReversed() : corners;
  return {
    ...known,
    line: stretches.length > 0 ? lineThrough(stretches) : corners,
    // With no efficient point, the least risk holds all the way out.
    safest: bestFirst.findLast(({ efficient }) => efficient) ?? bestFirst.at(0),
    boldest: endless.includes(better) ? undefined : bestFirst.at(0),
    best:
      riskFree === undefined
        ? undefined
        : bestRatioOf(corners, stretches, riskFree, model.constant),
  };
}

function stretchesOf(
  points: FrontierInput['points'],
  term: Term,
  names: readonly string[],
): Stretch[] {
  let last: Float64Array = new Float64Array();
  return points.flatMap((to, k) => {
    const before = last;
    last = product(term.root(), readEntries(to.variables, names, term.variables));
    return k === 0 ? [] : [{ from: points[k - 1], to, cross: dot(before, last) }];
  });
}

/** Between two corners the plan is a mixture of theirs, so the risk is a hyperbola, not a chord. */
function lineThrough(stretches: readonly Stretch[]): CurvePoint[] {
  const span = stretches[stretches.length - 1].to.linear - stretches[0].from.linear || 1;
  const line = [mixtureOf(stretches[0], 0)];
  for (const stretch of stretches) {
    const steps = Math.ceil((LINE_POINTS * (stretch.to.linear - stretch.from.linear)) / span);
    for (let step = 1; step <= steps; step++) line.push(mixtureOf(stretch, step / steps));
  }
  return line;
}
