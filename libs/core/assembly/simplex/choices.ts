// V8 compiles a choice between doubles to a branch, which the data would mispredict. These have none.

export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function either(isFirst: bool, first: f64, second: f64): f64 {
  return reinterpret<f64>(select(reinterpret<u64>(first), reinterpret<u64>(second), isFirst));
}
