import { addPair, addReal, at, int, real, setReal } from './memory';
import { addScaled, dot } from './vector';

/** The deepest product that `addOuterProducts` takes: its packed columns stay in the first cache. */
export const DEPTH: i32 = 64;
const PACKED: usize = memory.data(DEPTH * 32, 16);
const TILE: usize = memory.data(128, 16);

/**
 * For j < width and j ≤ i < height, adds sign · Σₖ source[i, k] · weights[k] · source[j, k] to
 * target[places[i], places[j]]. Both matrices are stored by columns, and `places` ascends.
 * A few entries just above the diagonal are written too.
 */
export function addOuterProducts(
  target: usize,
  targetHeight: i32,
  places: usize,
  source: usize,
  sourceHeight: i32,
  height: i32,
  width: i32,
  depth: i32,
  weights: usize,
  sign: f64,
): void {
  const stride = at(0, sourceHeight);
  const packedEnd = at(PACKED, depth << 2);
  for (let j = 0; j < width; j += 4) {
    for (let k = 0, from = at(source, j); k < depth; k++, from += stride) {
      const weight = f64x2.splat(sign * real(weights, k));
      v128.store(at(PACKED, k << 2), f64x2.mul(weight, v128.load(from)));
      v128.store(at(PACKED, k << 2), f64x2.mul(weight, v128.load(from, 16)), 16);
    }
    const columns = min(4, width - j);
    for (let i = j; i < height; i += 4) {
      multiplyTile(at(source, i), stride, packedEnd);
      const first = int(places, i);
      const rows = min(4, height - i);
      const together = rows == 4 && int(places, i + 3) == first + 3;
      for (let c = 0; c < columns; c++) {
        const column = at(target, int(places, j + c) * targetHeight);
        const tile = at(TILE, c << 2);
        if (together) {
          addPair(at(column, first), v128.load(tile));
          addPair(at(column, first + 2), v128.load(tile, 16));
        } else {
          for (let r = 0; r < rows; r++) addReal(at(column, int(places, i + r)), real(tile, r));
        }
      }
    }
  }
}

/** Four rows times the four packed columns, in eight registers. */
function multiplyTile(rows: usize, stride: usize, packedEnd: usize): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  for (let packed = PACKED; packed < packedEnd; packed += 32, rows += stride) {
    const top = v128.load(rows);
    const bottom = v128.load(rows, 16);
    let factor = v128.load64_splat(packed);
    top0 = f64x2.add(top0, f64x2.mul(top, factor));
    bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(packed, 8);
    top1 = f64x2.add(top1, f64x2.mul(top, factor));
    bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(packed, 16);
    top2 = f64x2.add(top2, f64x2.mul(top, factor));
    bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(packed, 24);
    top3 = f64x2.add(top3, f64x2.mul(top, factor));
    bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
  }
  v128.store(TILE, top0);
  v128.store(TILE, bottom0, 16);
  v128.store(TILE, top1, 32);
  v128.store(TILE, bottom1, 48);
  v128.store(TILE, top2, 64);
  v128.store(TILE, bottom2, 80);
  v128.store(TILE, top3, 96);
  v128.store(TILE, bottom3, 112);
}

/** into += Σₖ x[columns[k]] · panel[·, k], for k in a range */
export function addPanelProduct(
  panel: usize,
  height: i32,
  columns: usize,
  first: i32,
  last: i32,
  x: usize,
  into: usize,
): void {
  for (let k = first; k < last; k++) {
    const amount = real(x, int(columns, k));
    if (amount != 0) addScaled(into, at(panel, k * height), amount, height);
  }
}

/** into[columns[k]] = panel[·, k] · y */
export function panelTransposedProduct(
  panel: usize,
  height: i32,
  columns: usize,
  count: i32,
  y: usize,
  into: usize,
): void {
  for (let k = 0; k < count; k++) {
    setReal(into, int(columns, k), dot(at(panel, k * height), y, height));
  }
}
