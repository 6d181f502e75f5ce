export interface CurvePoint {
  readonly linear: number;
  readonly risk: number;
}

export interface BestRatio extends CurvePoint {
  readonly ratio: number;
  readonly riskFree: number;
}

/** A stretch of the frontier. `cross` is the covariance of its two ends. */
export interface Stretch {
  readonly from: CurvePoint;
  readonly to: CurvePoint;
  readonly cross: number;
}

/** The mixture with the share t of the far end: ‖(1 − t)a + tb‖² = (1 − t)²‖a‖² + 2t(1 − t)a·b + t²‖b‖². */
export function mixtureOf({ from, to, cross }: Stretch, t: number): CurvePoint {
  const square = ((1 - t) * from.risk) ** 2 + 2 * t * (1 - t) * cross + (t * to.risk) ** 2;
  // In this form each end is its corner to the last digit.
  const linear = (1 - t) * from.linear + t * to.linear;
  return { linear, risk: Math.sqrt(Math.max(square, 0)) };
}

/** The point with the most return above `riskFree` for its risk, where some point has any. */
export function bestRatioOf(
  corners: readonly CurvePoint[],
  stretches: readonly Stretch[],
  riskFree: number,
  constant: number,
): BestRatio | undefined {
  const excessOf = ({ linear }: CurvePoint): number => linear + constant - riskFree;
  // The best mixture of two assets holds them in the proportions Σ⁻¹ · excess.
  const tangents = stretches.flatMap((stretch) => {
    const { from, to, cross } = stretch;
    const near = to.risk ** 2 * excessOf(from) - cross * excessOf(to);
    const far = from.risk ** 2 * excessOf(to) - cross * excessOf(from);
    return near > 0 && far > 0 ? [mixtureOf(stretch, far / (near + far))] : [];
  });
  let best: BestRatio | undefined;
  for (const point of [...corners, ...tangents]) {
    const { linear, risk } = point;
    const ratio = excessOf(point) / risk;
    if (ratio > (best?.ratio ?? 0)) best = { linear, risk, ratio, riskFree };
  }
  return best && Number.isFinite(best.ratio) ? best : undefined;
}
