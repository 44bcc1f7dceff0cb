/** Sorts a list again and again, quickly where few of its values have changed, as from one cell of a map to the next. */
export class RunningOrder {
  private readonly latest: Float64Array
  private readonly leaving: Float64Array
  private readonly coming: Float64Array
  private ascending: Float64Array
  private spare: Float64Array

  constructor(length: number) {
    this.latest = new Float64Array(length)
    this.ascending = new Float64Array(length)
    this.spare = new Float64Array(length)
    this.leaving = new Float64Array(length + 1)
    this.coming = new Float64Array(length + 1)
  }

  /** The values must be finite. The answer holds until the next call. */
  sorted(values: Float64Array): Float64Array {
    const { latest, leaving, coming, ascending, spare } = this
    let changes = 0
    for (let i = 0; i < values.length; i++) {
      if (values[i] === latest[i]) continue
      leaving[changes] = latest[i]
      coming[changes++] = latest[i] = values[i]
    }
    if (3 * changes > values.length) {
      ascending.set(values)
      return ascending.sort()
    }
    leaving.subarray(0, changes).sort()
    coming.subarray(0, changes).sort()
    leaving[changes] = coming[changes] = Infinity
    let left = 0
    let come = 0
    let written = 0
    for (let i = 0; i < ascending.length; i++) {
      const value = ascending[i]
      if (value === leaving[left]) left++
      else {
        while (coming[come] < value) spare[written++] = coming[come++]
        spare[written++] = value
      }
    }
    while (come < changes) spare[written++] = coming[come++]
    this.spare = ascending
    return (this.ascending = spare)
  }
}
