/** Order statistics near either end of some values, in about one pass and with no sort. NaN counts as +Infinity. */

let heap = new Float64Array(0)

/** Leaves the `count` largest of sign times the values in `heap`, with the least of them first. */
function keepLargest(values: Float64Array, sign: number, count: number): void {
  if (heap.length < count) heap = new Float64Array(2 * count)
  const kept = heap.fill(-Infinity, 0, count)
  for (let i = 0; i < values.length; i++) {
    let value = sign * values[i]
    if (value <= kept[0]) continue
    if (Number.isNaN(value)) {
      if (sign < 0) continue
      value = Infinity
    }
    let at = 0
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && kept[child + 1] < kept[child]) child++
      if (kept[child] >= value) break
      kept[at] = kept[child]
      at = child
    }
    kept[at] = value
  }
}

/** The largest has rank 1. */
export function nthLargest(values: Float64Array, rank: number): number {
  keepLargest(values, 1, rank)
  return heap[0]
}

function limitOf(values: Float64Array, sign: number, share: number): number {
  const position = (values.length - 1) * share
  const passed = Math.floor(position)
  const count = Math.ceil(position) + 1
  keepLargest(values, sign, count)
  const inner = sign * heap[0]
  if (position === passed) return inner
  const outer = sign * (count > 2 ? Math.min(heap[1], heap[2]) : heap[1])
  return inner === outer ? inner : (1 - (position - passed)) * outer + (position - passed) * inner
}

/** The quantiles, as `quantileOfSorted` gives them, between which this share of the values lies. */
export function centralLimits(values: Float64Array, level: number): { lower: number; upper: number } {
  return { lower: limitOf(values, -1, (1 - level) / 2), upper: limitOf(values, 1, (1 - level) / 2) }
}
