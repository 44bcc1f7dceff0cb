/** The shifts that take a datum to WGS84: three or seven numbers, in the sign convention of TOWGS84. */
import proj4 from 'proj4'
import { type Bounds, isInBounds, type Position } from '../../../geometry/rings.ts'
import { WGS84 } from '../../../contract/projection/transform.ts'
import { entriesWith, entryOfNumber } from './catalogue.ts'
import { type Datum, type Definition, definitionOfWkt, plainName } from './definition.ts'

/** The first whose area holds the data applies. The last has no area. */
export type Shifts = { shift: number[]; area?: Bounds }[]

const NONE: Shifts = [{ shift: [0, 0, 0] }]
const ISRAEL: Shifts = [{ shift: [23.772, 17.49, 17.859, -0.3132, -1.85274, 1.67299, -5.4262] }]

/** EPSG transformations, for the datums that proj4 lacks or has only a narrower or coarser shift for. */
const SHIFTS = new Map<string, Shifts>([
  ['deutscheshauptdreiecksnetz', [{ shift: [598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7] }]],
  ['belge1972', [{ shift: [-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747] }]],
  ['ig05intermediate', ISRAEL],
  ['ig052012intermediate', ISRAEL],
  ['kertaurso', [{ shift: [-11, 851, 5] }]],
  ['palestine1923', [{ shift: [-275.7224, 94.7824, 340.8944, -8.001, -4.42, -11.821, 1] }]],
  ['pulkovo1942', [{ shift: [23.57, -140.95, -79.8, 0, 0.35, 0.79, -0.22] }]],
  ['ntf', [{ shift: [-168, -60, 320] }]],
  ['sjtsk', [{ shift: [570.8, 85.7, 462.8, 4.998, 1.587, 5.261, 3.56] }]],
  ['osgb1936', [{ shift: [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489] }]],
  ['european1950', [{ shift: [-84, -107, -120], area: [-9.6, 35.2, 3.4, 43.8] }, { shift: [-87, -98, -121] }]],
  [
    'northamerican1927',
    [
      { shift: [-5, 135, 172], area: [-180, 51, -130, 72] },
      { shift: [-10, 158, 187], area: [-141, 49.01, -47, 84] },
      { shift: [-12, 130, 190], area: [-118, 14, -86, 25.8] },
      { shift: [-8, 160, 176] },
    ],
  ],
])

/** Datums whose published shifts disagree by about 50 m or more from one region or source to the next. */
const ROUGHLY_KNOWN =
  /^(arc1950|atf|beijing1954|camacupa|chua|fd1958|guam1963|hanoi1972|ign72nukuhiva|indian19(54|60|75)|kalianpur1937|karbala1979|katanga1955|locodjo1965|mgi1901|midway1961|nahrwan1967|norddeguerre|nordsahara1959|point58|provisionals(outh)?american1956|sapperhill1943|solomon1968)/

/** The OGC's names of common datums, where they differ from Esri's by more than the word "datum". */
const ESRI_NAMES = new Map([
  ['worldgeodeticsystem1984', 'wgs1984'],
  ['wgs84', 'wgs1984'],
  ['ordnancesurveyofgreatbritain1936', 'osgb1936'],
  ['reseaunationalbelge1972', 'belge1972'],
  ['nouvelletriangulationfrancaise', 'ntf'],
  ['nouvelletriangulationfrancaiseparis', 'ntf'],
  ['systemjednotnetrigonometrickesitekatastralni', 'sjtsk'],
  ['systemoftheunifiedtrigonometricalcadastralnetwork', 'sjtsk'],
  ['militargeographischeinstitut', 'mgi'],
  ['geodeticof1965', 'tm75'],
  ['newzealandgeodetic1949', 'newzealand1949'],
  ['riketskoordinatsystem1990', 'rt1990'],
  ['greekgeodeticreferencesystem1987', 'ggrs1987'],
])

function keyOf(name: string): string {
  const key = plainName(name.replace(/^D_/, '').replaceAll('+', 'plus')).replace(/datum|ensemble/g, '')
  return ESRI_NAMES.get(key) ?? key
}

/** Modern datums on this ellipsoid lie within a metre or two of WGS84, apart from the few that have a shift. */
export function hasModernEllipsoid({ radius, inverseFlattening }: Datum): boolean {
  return radius === WGS84.radius && Math.abs(inverseFlattening - 1 / WGS84.flattening) < 1e-4
}

/** proj4 carries a table of shifts under the codes of the geographic systems. */
function shiftsInProj4(key: string): Shifts | undefined {
  for (const { code, wkt } of entriesWith('\tGEOGCS')) {
    if (keyOf(/DATUM\["([^"]*)/.exec(wkt)?.[1] ?? '') !== key) continue
    const known: object = new proj4.Proj(`+proj=longlat +datum=${code.replace(':', '_')}`)
    if ('datum_params' in known && Array.isArray(known.datum_params)) return [{ shift: known.datum_params.map(Number) }]
  }
  return undefined
}

/** There are no shifts for a datum that is in no table. */
export function shiftsOf({ datum, number }: Definition): { shifts?: Shifts; isReliable: boolean } {
  const { shift = [] } = datum
  // Programs that know no shift for an old datum write one of zeros.
  const isTold = [3, 7].includes(shift.length) && (shift.some((value) => value !== 0) || hasModernEllipsoid(datum))
  if (isTold) return { shifts: [{ shift }], isReliable: true }
  const entry = entryOfNumber(datum.number) ?? entryOfNumber(number)
  const key = keyOf(entry ? definitionOfWkt(entry.wkt).datum.name : datum.name)
  if (key === 'wgs1984' || datum.inverseFlattening === 0) return { shifts: NONE, isReliable: true }
  const shifts = SHIFTS.get(key) ?? shiftsInProj4(key) ?? (hasModernEllipsoid(datum) ? NONE : undefined)
  return { shifts, isReliable: shifts !== undefined && !ROUGHLY_KNOWN.test(key) }
}

export function shiftAt(shifts: Shifts, [lon, lat]: Position): number[] | undefined {
  return shifts.find(({ area }) => !area || isInBounds(area, lon, lat))?.shift
}
