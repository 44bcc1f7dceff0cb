/** From the size that is asked for to the sheet on which a figure is laid out, where text always has one size. */
import type { Size } from '../../contract/calls/export.ts'
import { InputError } from '../../contract/errors.ts'
import { formatCount } from '../../contract/wording.ts'

const UNITS_PER_INCH = 96
const MM_PER_INCH = 25.4
/** The width of a page's text, about 190 mm. More pixels than this make a figure finer, and not its text smaller. */
const USUAL = { width: 720, leastHeight: 300 }
const LEAST = { width: 240, height: 160 }
const MOST_UNITS = 6000
export const PRINT_DPI = 300
export const SCREEN_DPI = UNITS_PER_INCH

export interface Measures {
  /** Of the sheet, in 96ths of an inch. */
  width: number
  height?: number
  /** Pixels to each of those. */
  zoom: number
  dpi: number
}

export function millimetresOf(units: number): number {
  return (units * MM_PER_INCH) / UNITS_PER_INCH
}

function dpiOf({ width, height, unit, dpi }: Size, usualDpi: number): number {
  if (dpi !== undefined) return dpi
  if (unit === 'mm' || (width ?? height) === undefined) return usualDpi
  const zooms =
    width === undefined ? [(height ?? 0) / 480] : [width / USUAL.width, (height ?? Infinity) / USUAL.leastHeight]
  return UNITS_PER_INCH * Math.max(1, Math.min(...zooms))
}

export function measuresOf(size: Size, usualDpi: number): Measures {
  const dpi = dpiOf(size, usualDpi)
  const zoom = dpi / UNITS_PER_INCH
  const perUnit = size.unit === 'mm' ? millimetresOf(1) : zoom
  const unitsOf = (side: 'width' | 'height'): number | undefined => {
    const given = size[side]
    if (given === undefined || (given >= LEAST[side] * perUnit && given <= MOST_UNITS * perUnit))
      return given && given / perUnit
    const [least, most] = [Math.ceil(LEAST[side] * perUnit), Math.floor(MOST_UNITS * perUnit)].map(formatCount)
    const unit = size.unit === 'mm' ? 'mm' : `pixels at ${Math.round(dpi)} to the inch`
    throw new InputError(`A figure's ${side} must be from ${least} to ${most} ${unit}, not ${given}.`)
  }
  return { width: unitsOf('width') ?? USUAL.width, height: unitsOf('height'), zoom, dpi }
}
