/** A copy with room for at least `size` entries, and half as many again so that growing seldom happens. */
export function grown<Values extends Float64Array | Int32Array | Uint8Array>(values: Values, size: number): Values {
  const copy = new (values.constructor as new (length: number) => Values)(Math.ceil(1.5 * size) + 64)
  copy.set(values)
  return copy
}
