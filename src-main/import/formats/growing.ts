/** A typed array whose length is not known beforehand. */
export class Growing<Values extends Uint8Array | Int32Array | Float64Array> {
  private readonly type: new (length: number) => Values
  values: Values
  length = 0

  constructor(type: new (length: number) => Values) {
    this.type = type
    this.values = new type(1024)
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.type(2 * this.length)
      larger.set(this.values)
      this.values = larger
    }
    this.values[this.length++] = value
  }

  /** The filled part, sharing its memory. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values
  }
}
