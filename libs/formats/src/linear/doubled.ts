/** A copy with twice the room. */
export function doubled<T extends Uint8Array | Int32Array | Float64Array>(array: T): T {
  const longer = new (array.constructor as new (length: number) => T)(2 * array.length);
  longer.set(array);
  return longer;
}
