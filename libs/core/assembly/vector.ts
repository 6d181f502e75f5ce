import { addPair, addReal, at, int, real, setReal, sumOf } from './memory';

export function dot(a: usize, b: usize, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  const end = at(a, length);
  for (const blocks = at(a, length & ~3); a < blocks; a += 32, b += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a), v128.load(b)));
    high = f64x2.add(high, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  let sum = sumOf(f64x2.add(low, high));
  for (; a < end; a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

/** into += scale · from */
export function addScaled(into: usize, from: usize, scale: f64, length: i32): void {
  const scales = f64x2.splat(scale);
  const end = at(into, length);
  for (const blocks = at(into, length & ~3); into < blocks; into += 32, from += 32) {
    addPair(into, f64x2.mul(scales, v128.load(from)));
    addPair(into + 16, f64x2.mul(scales, v128.load(from, 16)));
  }
  for (; into < end; into += 8, from += 8) addReal(into, scale * load<f64>(from));
}

/** into = aScale · a + bScale · b */
export function combine(
  into: usize,
  aScale: f64,
  a: usize,
  bScale: f64,
  b: usize,
  length: i32,
): void {
  const aScales = f64x2.splat(aScale);
  const bScales = f64x2.splat(bScale);
  for (const end = at(into, length & ~1); into < end; into += 16, a += 16, b += 16) {
    v128.store(into, f64x2.add(f64x2.mul(aScales, v128.load(a)), f64x2.mul(bScales, v128.load(b))));
  }
  if (length & 1) store<f64>(into, aScale * load<f64>(a) + bScale * load<f64>(b));
}

/** into = a ∘ b */
export function multiply(into: usize, a: usize, b: usize, length: i32): void {
  for (const end = at(into, length & ~1); into < end; into += 16, a += 16, b += 16) {
    v128.store(into, f64x2.mul(v128.load(a), v128.load(b)));
  }
  if (length & 1) store<f64>(into, load<f64>(a) * load<f64>(b));
}

/** into = base + scale · a ∘ b */
export function multiplyAdd(
  into: usize,
  base: usize,
  scale: f64,
  a: usize,
  b: usize,
  length: i32,
): void {
  const scales = f64x2.splat(scale);
  for (const end = at(into, length & ~1); into < end; into += 16, base += 16, a += 16, b += 16) {
    const product = f64x2.mul(scales, f64x2.mul(v128.load(a), v128.load(b)));
    v128.store(into, f64x2.add(v128.load(base), product));
  }
  if (length & 1) store<f64>(into, load<f64>(base) + scale * (load<f64>(a) * load<f64>(b)));
}

export function invert(into: usize, from: usize, length: i32): void {
  for (const end = at(into, length & ~1); into < end; into += 16, from += 16) {
    v128.store(into, f64x2.div(f64x2.splat(1), v128.load(from)));
  }
  if (length & 1) store<f64>(into, 1 / load<f64>(from));
}

export function fill(into: usize, value: f64, length: i32): void {
  for (const end = at(into, length & ~1); into < end; into += 16)
    v128.store(into, f64x2.splat(value));
  if (length & 1) store<f64>(into, value);
}

export function copy(into: usize, from: usize, length: i32): void {
  for (const end = at(into, length & ~1); into < end; into += 16, from += 16)
    v128.store(into, v128.load(from));
  if (length & 1) store<f64>(into, load<f64>(from));
}

export function clip(into: usize, from: usize, lower: usize, upper: usize, length: i32): void {
  for (
    const end = at(into, length & ~1);
    into < end;
    into += 16, from += 16, lower += 16, upper += 16
  ) {
    v128.store(into, f64x2.pmin(f64x2.pmax(v128.load(from), v128.load(lower)), v128.load(upper)));
  }
  if (length & 1) store<f64>(into, min(max(load<f64>(from), load<f64>(lower)), load<f64>(upper)));
}

/** 1 where x is strictly between its bounds, and 0 elsewhere. */
export function markInside(into: usize, x: usize, lower: usize, upper: usize, length: i32): void {
  for (
    const end = at(into, length & ~1);
    into < end;
    into += 16, x += 16, lower += 16, upper += 16
  ) {
    const above = f64x2.gt(v128.load(x), v128.load(lower));
    const below = f64x2.lt(v128.load(x), v128.load(upper));
    v128.store(into, v128.and(v128.and(above, below), f64x2.splat(1)));
  }
  if (length & 1)
    store<f64>(into, f64(load<f64>(x) > load<f64>(lower) && load<f64>(x) < load<f64>(upper)));
}

/** The least entry of a ∘ b, or 0 where none is negative. */
export function leastProduct(a: usize, b: usize, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  const end = at(a, length);
  for (const blocks = at(a, length & ~3); a < blocks; a += 32, b += 32) {
    low = f64x2.pmin(low, f64x2.mul(v128.load(a), v128.load(b)));
    high = f64x2.pmin(high, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  low = f64x2.pmin(low, high);
  let least = min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
  for (; a < end; a += 8, b += 8) least = min(least, load<f64>(a) * load<f64>(b));
  return least;
}

/** into[i] = base[i] + signs[i] · from[places[i]] */
export function gatherAdd(
  into: usize,
  base: usize,
  signs: usize,
  from: usize,
  places: usize,
  length: i32,
): void {
  for (let i = 0; i < length; i++) {
    setReal(into, i, real(base, i) + real(signs, i) * real(from, int(places, i)));
  }
}

/** into[places[i]] += scale · a[i] · b[i] */
export function scatterAdd(
  into: usize,
  places: usize,
  scale: f64,
  a: usize,
  b: usize,
  length: i32,
): void {
  for (let i = 0; i < length; i++)
    addReal(at(into, int(places, i)), scale * real(a, i) * real(b, i));
}
