/** One coordinate from its column, and from the columns of minutes, seconds or hemispheres that belong to it. */
import type { Notice } from '../../contract/notice.ts'
import { listOfNames } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { parseNumber } from '../number-text.ts'
import type { Report } from '../table.ts'
import { axisOfName, spacedName } from './axis-names.ts'
import { parseAngle } from './coordinate-text.ts'

export interface Axis extends Omit<Report, 'decided'> {
  /** One for each row asked for. */
  values: Float64Array
  /** Table rows, from 0. */
  unreadable: number[]
  /** The column is written as angles. */
  hasAngles: boolean
  /** The axes that hemisphere letters give to the cells. */
  lettered: Set<'lon' | 'lat' | undefined>
}

const HEMISPHERES = {
  x: { any: /^(e|w|east|west)$/i, negative: /^w(est)?$/i, word: 'west' },
  y: { any: /^(n|s|north|south)$/i, negative: /^s(outh)?$/i, word: 'south' },
}

export function readAxis(columns: Columns, name: string, rows: Int32Array): Axis {
  const says = axisOfName(name)
  // Under the heading of degrees, 47,606 has no thousands, whatever the rest of the file suggests.
  const hasThreeDecimals =
    says?.isDegrees && columns.sample(name).every((text) => /^\D?\d{1,3}([.,]\d{3})?$/.test(text) && parseAngle(text))
  const numbers = hasThreeDecimals ? undefined : columns.readNumbers(name)
  const column = columns.indexOf(name)
  // The column's own array is changed in place where it has just the rows wanted, which spares a copy.
  const values = numbers?.values.length === rows.length ? numbers.values : new Float64Array(rows.length)
  const unreadable: number[] = []
  const lettered: Axis['lettered'] = new Set()
  for (let i = 0; i < rows.length; i++) {
    values[i] = numbers ? numbers.values[rows[i]] : NaN
    if (Number.isFinite(values[i])) continue
    const text = columns.table.cell(column, rows[i])
    if (columns.isMissing(text)) continue
    const angle = parseAngle(text)
    values[i] = angle?.degrees ?? NaN
    if (angle) lettered.add(angle.axis)
    else unreadable.push(rows[i])
  }
  const parts = says?.isDegrees ? { columns, name, axis: says.axis, rows, values } : undefined
  return {
    values,
    unreadable,
    // One stray cell such as "12 30" does not make a column of plot coordinates degrees.
    hasAngles: lettered.size > 0 && columns.info(name).type !== 'number',
    lettered,
    notices: [...(numbers?.notices ?? []), ...(parts ? [...addSixtieths(parts), ...applyHemisphere(parts)] : [])],
    questions: numbers?.questions ?? [],
  }
}

/** A column of degrees, whose values are changed in place. */
interface Degrees {
  columns: Columns
  name: string
  axis: 'x' | 'y'
  rows: Int32Array
  values: Float64Array
}

/** For lat_deg, the columns lat_min and lat_sec. */
function addSixtieths({ columns, name, rows, values }: Degrees): Notice[] {
  const stem = /^(.*) d(?:eg(?:rees?)?)?$/.exec(spacedName(name))?.[1]
  const [minutes, seconds] = ['m(?:in(?:utes?)?)?', 's(?:ec(?:onds?)?)?'].map((unit) =>
    columns.table.names.find((other) => new RegExp(`^(.*) ${unit}$`).exec(spacedName(other))?.[1] === (stem ?? '')),
  )
  if (minutes === undefined || values.some((value) => value % 1 !== 0 && !Number.isNaN(value))) return []
  const names = seconds === undefined ? [minutes] : [minutes, seconds]
  const [own, ...others] = [name, ...names].map((other) => columns.indexOf(other))
  rows.forEach((row, i) => {
    const [sixtieths, rest = 0] = others.map((column) => {
      const text = columns.table.cell(column, row)
      return columns.isMissing(text) ? 0 : parseNumber(text.replace(',', '.'), '.')
    })
    // The sign is taken from the text, since -0 degrees and 30 minutes is west or south.
    const sign = /^[-−]/.test(columns.table.cell(own, row)) || values[i] < 0 ? -1 : 1
    values[i] +=
      sixtieths >= 0 && sixtieths < 60 && rest >= 0 && rest <= 60 ? sign * (sixtieths / 60 + rest / 3600) : NaN
  })
  const text = `${listOfNames([name, ...names])} were read together, as the parts of one angle.`
  return [{ level: 'info', text, setting: 'columns' }]
}

/** From a column of letters, or from a heading such as "Longitude (W)" over values without a sign. */
function applyHemisphere({ columns, name, axis, rows, values }: Degrees): Notice[] {
  const { any, negative, word } = HEMISPHERES[axis]
  const letters = columns.table.names.find((other) => {
    const isNamedSo = /hemi|^(n ?s|e ?w)$/.test(spacedName(other)) || axisOfName(other)?.axis === axis
    return isNamedSo && columns.sample(other).length > 0 && columns.sample(other).every((text) => any.test(text))
  })
  const isInName =
    spacedName(name)
      .split(' ')
      .some((part) => negative.test(part)) && !values.some((value) => value < 0)
  if (letters === undefined && !isInName) return []
  const column = letters === undefined ? undefined : columns.indexOf(letters)
  rows.forEach((row, i) => {
    if (column === undefined || negative.test(columns.table.cell(column, row))) values[i] = -Math.abs(values[i])
  })
  const text =
    letters === undefined
      ? `"${name}" was read as degrees ${word}, as its name says.`
      : `"${letters}" was read as the hemisphere of "${name}".`
  return [{ level: 'info', text, setting: 'columns' }]
}
