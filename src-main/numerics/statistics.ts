/** Descriptive statistics and searches on plain arrays. */

export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length
}

/** With divisor n - 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values)
  let total = 0
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2
  return total / (values.length - 1)
}

/** The least and the greatest, passing over NaN. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity
  let greatest = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i]
    if (values[i] > greatest) greatest = values[i]
  }
  return [least, greatest]
}

export function sorted(values: ArrayLike<number>): Float64Array {
  return new Float64Array(values).sort()
}

/** Linear interpolation between order statistics: R's type 7. */
export function quantileOfSorted(values: ArrayLike<number>, probability: number): number {
  const position = (values.length - 1) * probability
  const below = Math.floor(position)
  const share = position - below
  if (share === 0 || values[below] === values[below + 1]) return values[below]
  return (1 - share) * values[below] + share * values[below + 1]
}

export function median(values: ArrayLike<number>): number {
  return quantileOfSorted(sorted(values), 0.5)
}

export function shareOf<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number {
  let count = 0
  for (let i = 0; i < items.length; i++) if (test(items[i])) count++
  return count / items.length
}

/** How many of the first `count` ascending values are less than `value`. */
export function countBelow(values: ArrayLike<number>, value: number, count: number = values.length): number {
  let low = 0
  let high = count
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** How many of the first `count` ascending values are at most `value`. */
export function countUpTo(values: ArrayLike<number>, value: number, count: number = values.length): number {
  let low = 0
  let high = count
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] <= value) low = middle + 1
    else high = middle
  }
  return low
}

/** Ranks from 1, with ties averaged. */
export function ranks(values: Float64Array): Float64Array {
  const ascending = sorted(values)
  return values.map((value) => {
    const below = countBelow(ascending, value)
    return ascending[below + 1] === value ? (below + 1 + countUpTo(ascending, value)) / 2 : below + 1
  })
}
