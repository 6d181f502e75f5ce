/** The order as given is kept unless another is this much shorter: a sweep is best left alone. */
const WORTHWHILE = 0.8;

/** An order in which to visit the positions, so that each lies near the one before. */
export function orderByNearness(positions: readonly Float64Array[], from: Float64Array): number[] {
  const given = positions.map((_, i) => i);
  const toBeat = WORTHWHILE * pathLength(positions, given);
  // No path is shorter than the line between its ends, which settles a sweep without a search.
  if (toBeat <= pathLength(positions, [0, positions.length - 1])) return given;
  const greedy = nearestFirst(positions, from);
  return pathLength(positions, greedy) < toBeat ? greedy : given;
}

function nearestFirst(positions: readonly Float64Array[], from: Float64Array): number[] {
  const order = positions.map((_, i) => i);
  let here = from;
  for (let done = 0; done < order.length; done++) {
    let nearest = done;
    let least = Infinity;
    for (let i = done; i < order.length; i++) {
      const distance = squaredDistance(here, positions[order[i]]);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    [order[done], order[nearest]] = [order[nearest], order[done]];
    here = positions[order[done]];
  }
  return order;
}

function pathLength(positions: readonly Float64Array[], order: readonly number[]): number {
  let length = 0;
  for (let i = 1; i < order.length; i++) {
    length += Math.sqrt(squaredDistance(positions[order[i - 1]], positions[order[i]]));
  }
  return length;
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}
