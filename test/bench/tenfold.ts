/** Ten times a dataset, simulated from it, with about the same posterior shape and no new ties. */
import type { Dataset, Position, Variable } from '../../src-main/contract/dataset.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { extent } from '../../src-main/numerics/statistics.ts'

const COPIES = 10
/** Fewer distinct numbers than this are codes or grades, which must stay as they are. */
const FEW_VALUES = 12

function repeated<Values extends Float64Array | Int32Array>(values: Values): Values {
  const all = new (values.constructor as new (length: number) => Values)(COPIES * values.length)
  for (let copy = 0; copy < COPIES; copy++) all.set(values, copy * values.length)
  return all
}

/** The copies lie side by side, five across and two up, so that the density of events stays the same. */
function tiled({ places, window }: Dataset): Pick<Dataset, 'places' | 'window'> {
  if (!places || !window) return { places: places && { x: repeated(places.x), y: repeated(places.y) } }
  const corners = window.polygons.flat(2)
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(corners.map((corner) => corner[axis])))
  const [width, height] = [right - left, top - bottom]
  const shift = ([x, y]: Position, copy: number): Position => [
    x + (copy % 5) * width,
    y + Math.floor(copy / 5) * height,
  ]
  const moved = (values: Float64Array, axis: number) =>
    repeated(values).map((value, i) => value + shift([0, 0], Math.floor(i / values.length))[axis])
  const isRectangle = window.area > 0.999999 * width * height
  const polygons = isRectangle
    ? [[window.polygons[0][0].map(([x, y]): Position => [left + 5 * (x - left), bottom + 2 * (y - bottom)])]]
    : Array.from({ length: COPIES }, (_, copy) =>
        window.polygons.map((rings) => rings.map((ring) => ring.map((corner) => shift(corner, copy)))),
      ).flat()
  return {
    places: { x: moved(places.x, 0), y: moved(places.y, 1) },
    window: { origin: isRectangle ? 'rectangle' : 'polygon', polygons, area: COPIES * window.area },
  }
}

export function tenfold(data: Dataset): Dataset {
  const rng = seededRng(1, 'tenfold')
  const count = data.rowNumbers.length
  /** One for each record, from -0.5 to 0.5, so that its times move together and keep their order. */
  const nudges = Float64Array.from({ length: COPIES * count }, () => rng() - 0.5)
  const stretched = (values: Float64Array) => repeated(values).map((value, i) => value * (1 + 0.04 * nudges[i]))

  function varied(variable: Variable, role: string): Variable {
    if (variable.type === 'category') return { ...variable, codes: repeated(variable.codes) }
    const { values } = variable
    if (role === 'progressionTime') return { ...variable, values: stretched(values) }
    const areCounts = (role === 'trials' || role === 'response') && values.every(Number.isInteger)
    const isFixed = areCounts || new Set(values).size < FEW_VALUES
    return {
      ...variable,
      values: repeated(values).map((value) => (isFixed ? value : value * (1 + 0.001 * (rng() - 0.5)))),
    }
  }

  function shiftedTimes(times: NonNullable<Dataset['times']>): Dataset['times'] {
    const [first, last] = [extent(times.start)[0], extent(times.end)[1]]
    const inside = (i: number) => Math.min(times.start[i % count] - first, last - times.end[i % count])
    // Years and whole days stay whole.
    const reach = times.scale === 'year' || times.wholeDays ? 0 : (last - first) / 100
    const moved = (values: Float64Array) =>
      repeated(values).map((value, i) => value + nudges[i] * Math.min(reach, inside(i)))
    const { start, end, startInstant, endInstant } = times
    return {
      ...times,
      start: moved(start),
      end: moved(end),
      startInstant: moved(startInstant),
      endInstant: moved(endInstant),
    }
  }

  const { survival, times, variables } = data
  return {
    ...data,
    ...tiled(data),
    rows: COPIES * count,
    rowNumbers: Int32Array.from({ length: COPIES * count }, (_, i) => i + 1),
    times: times && shiftedTimes(times),
    survival: survival && {
      ...survival,
      left: stretched(survival.left),
      right: stretched(survival.right),
      entry: survival.entry && stretched(survival.entry),
    },
    variables: Object.fromEntries(
      Object.entries(variables).map(([role, columns]) => [role, columns.map((column) => varied(column, role))]),
    ),
  }
}
