/** The .prj of ArcInfo, which has a keyword and a value on each line. */
import { InputError } from '../../../contract/errors.ts'
import { catalogue, entryOfNumber } from './catalogue.ts'
import { type Definition, definitionOfWkt } from './definition.ts'

const GEOGRAPHIC_CODES = new Map([
  ['WGS84', 4326],
  ['NAD83', 4269],
  ['NAD27', 4267],
])
const METRES_IN = new Map([
  ['METERS', 1],
  ['FEET', 1200 / 3937],
])

export function isKeywordPrj(text: string): boolean {
  return /^\s*projection\s+\w/i.test(text)
}

/** Reads degrees, UTM and State Plane on the three usual datums; other systems are left to the analyst. */
export function definitionOfKeywords(text: string): Definition {
  const valueOf = (keyword: string): string =>
    new RegExp(`^[ \\t]*${keyword}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase() ?? ''
  const [projection, datum, units] = ['Projection', 'Datum', 'Units'].map(valueOf)
  const geographic = entryOfNumber(GEOGRAPHIC_CODES.get(datum))
  const unit = METRES_IN.get(units)
  const zone = Number(valueOf('Zone'))
  const isShifted = Number(valueOf('Xshift')) !== 0 || Number(valueOf('Yshift')) !== 0

  if (geographic && !isShifted) {
    if (projection === 'GEOGRAPHIC' && units === 'DD') return definitionOfWkt(geographic.wkt)
    if (projection === 'UTM' && unit && Number.isInteger(zone) && zone !== 0 && Math.abs(zone) <= 60) {
      const parameters = {
        lon0: 6 * Math.abs(zone) - 183,
        lat0: 0,
        scale: 0.9996,
        falseEasting: 500_000,
        falseNorthing: zone < 0 ? 1e7 : 0,
      }
      const name = `${geographic.name} UTM Zone ${Math.abs(zone)}${zone < 0 ? 'S' : 'N'}`
      return {
        ...definitionOfWkt(geographic.wkt),
        name,
        unit,
        projection: { method: 'transversemercator', parameters },
      }
    }
    const fips = String(Number(valueOf('Fipszone'))).padStart(4, '0')
    const statePlane = new RegExp(`^PROJCS\\["NAD_19${datum.slice(3)}_StatePlane_\\w+_FIPS_${fips}"`)
    const entry = projection === 'STATEPLANE' && catalogue().find(({ wkt }) => statePlane.test(wkt))
    if (entry && unit) return { ...definitionOfWkt(entry.wkt), unit }
  }
  throw new InputError(
    'It is in the keyword form of ArcInfo, which is read only for degrees, UTM and State Plane.',
    'crs',
  )
}
