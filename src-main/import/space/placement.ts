/** Deciding which coordinate system some coordinates are in, and whether their axes are swapped. */
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Reading } from '../../contract/reading.ts'
import type { Position } from '../../geometry/rings.ts'
import { transformPosition } from '../../contract/projection/transform.ts'
import { shareOf } from '../../numerics/statistics.ts'
import { type CoordinateSystem, isInArea, LON_LAT, systemOfCode, systemOfPrj, titleOf } from './crs/system.ts'
import { couldBeDegrees, formatPosition, looksLikePlot, medianPosition, swapped } from './sample.ts'
import type { Provenance } from './source.ts'

/** Degrees by which data may lie beyond the area that a system is meant for: without remark, and at all. */
const USUAL_MARGIN = 1
const WIDEST_MARGIN = 15
const REMEDY = 'Choose the coordinate system to place them on a map; until then they are analysed as plain x and y.'

export interface Placement {
  /** Absent for coordinates that are not placed on the globe. */
  system?: CoordinateSystem
  swap: boolean
  notices: Notice[]
}

/** Who says that the coordinates are in a system, which decides what happens when they do not fit it. */
interface Claim {
  system: CoordinateSystem
  by: 'analyst' | 'file' | 'guess'
}

function crsNotice(level: Notice['level'], text: string): Notice {
  return { level, text: text[0].toUpperCase() + text.slice(1), setting: 'crs' }
}

export function decidePlacement(given: Position[], source: Provenance, reading: Reading): Placement {
  const { claim, notices } = claimOf(given, source, reading)
  const couldSwap = areDegrees(given.map(swapped)) || !areDegrees(given)
  const swapReason = (couldSwap ? source.swapReason : undefined) ?? (claim && swapReasonInValues(given, source, claim))
  const swap = reading.swapAxes ?? swapReason !== undefined
  if (swap) {
    const text = swapReason
      ? `The axes look swapped: ${swapReason}. They were read the other way round.`
      : 'The axes were swapped, as chosen.'
    notices.push({ level: swapReason ? 'warning' : 'info', text, setting: 'swapAxes' })
  }
  if (!claim) return { swap, notices }
  const sample = swap ? given.map(swapped) : given
  const checked = claim.system.isGeographic
    ? checkDegrees(sample, source, claim)
    : checkProjected(sample, source, claim)
  const { system } = checked
  notices.push(...checked.notices)
  if (system?.caution) notices.push(crsNotice('warning', system.caution))
  if (system?.isGeographic && !swap && reading.swapAxes === undefined && claim.by !== 'file')
    notices.push(...polarNotices(sample))
  return { system, swap, notices }
}

function claimOf(sample: Position[], source: Provenance, reading: Reading): { claim?: Claim; notices: Notice[] } {
  const { label, declared, degrees } = source
  if (reading.crs === 'planar') {
    const text = `${label} are taken as plain x and y, as chosen, and are not placed on the globe.`
    const distortion = ' As they are degrees, distances and areas will be distorted.'
    return { notices: [degrees === 'stated' ? crsNotice('warning', text + distortion) : crsNotice('info', text)] }
  }
  if (reading.crs !== undefined) return { claim: { system: systemOfCode(reading.crs), by: 'analyst' }, notices: [] }
  if (declared) {
    try {
      const system = 'prj' in declared ? systemOfPrj(declared.prj) : systemOfCode(declared.code)
      return { claim: { system, by: 'file' }, notices: [] }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const subject = 'prj' in declared ? 'The .prj file' : 'The coordinate system that the file names'
      return { notices: [crsNotice('warning', `${subject} cannot be used for ${label}. ${error.message} ${REMEDY}`)] }
    }
  }
  const claim: Claim = { system: LON_LAT, by: 'guess' }
  if (degrees === 'stated' || degrees === 'standard') return { claim, notices: [] }
  if (degrees === 'usual' && !looksLikePlot(sample) && [sample, sample.map(swapped)].some(areDegrees)) {
    const text = `${label} look like degrees and name no system, so they were read as WGS 84 longitude and latitude. If they are not, choose their system or plain x and y.`
    return { claim, notices: [crsNotice('info', text)] }
  }
  if (!areDegrees(sample))
    return {
      notices: [crsNotice('info', `${label} are in a coordinate system that the file does not name. ${REMEDY}`)],
    }
  const text = `${label} were read as plain x and y, and are not placed on the globe. If they are longitude and latitude, choose the coordinate system EPSG:4326.`
  return { notices: [crsNotice(looksLikePlot(sample) ? 'info' : 'warning', text)] }
}

function areDegrees(sample: Position[]): boolean {
  return shareOf(sample, couldBeDegrees) >= 0.95
}

function shareInArea(sample: Position[], system: CoordinateSystem, margin: number): number {
  const toLonLat = system.toLonLatNear(medianPosition(sample))
  return shareOf(sample, (position) => isInArea(system, transformPosition(toLonLat, position), margin))
}

function swapReasonInValues(sample: Position[], { label, degrees }: Provenance, { system }: Claim): string | undefined {
  const turned = sample.map(swapped)
  if (shareInArea(turned, system, USUAL_MARGIN) - shareInArea(sample, system, USUAL_MARGIN) <= 0.5) return undefined
  if (!system.isGeographic || areDegrees(sample)) return `only then do ${label} lie where ${titleOf(system)} is used`
  if (degrees !== 'stated' && looksLikePlot(sample)) return undefined
  return `${label} give latitudes beyond 90, such as ${sample.find((position) => !couldBeDegrees(position))?.[1]}`
}

type Checked = Omit<Placement, 'swap'>

function checkDegrees(sample: Position[], source: Provenance, claim: Claim): Checked {
  // Under a heading that says degrees, values out of range are slips. Elsewhere they show that these are not degrees.
  const isVouchedFor = source.degrees === 'stated' || claim.by === 'analyst' || !looksLikePlot(sample)
  if (isVouchedFor ? shareOf(sample, couldBeDegrees) >= 0.5 : areDegrees(sample))
    return { system: claim.system, notices: [] }
  const example = formatPosition(sample.find((position) => !couldBeDegrees(position)) ?? sample[0])
  return misfit(source, claim, `such as ${example} cannot be degrees of longitude and latitude`)
}

function checkProjected(sample: Position[], source: Provenance, claim: Claim): Checked {
  const { system } = claim
  const example = formatPosition(sample[0])
  if (areDegrees(sample) && (source.degrees === 'stated' || !looksLikePlot(sample))) {
    if (source.degrees === 'stated' || shareOf(sample, (position) => isInArea(system, position, USUAL_MARGIN)) >= 0.5) {
      const text = `${subjectOf(source, claim)} does not fit the values: ${source.label} are degrees, such as ${example}. They were read as WGS 84 longitude and latitude.`
      return { system: LON_LAT, notices: [crsNotice('warning', text)] }
    }
    return misfit(source, claim, `such as ${example} are too small for it, and may be degrees`)
  }
  if (shareInArea(sample, system, USUAL_MARGIN) >= 0.5) {
    const text = `${source.label} all lie beside the origin of ${titleOf(system)}. If they are measured within a plot, choose plain x and y.`
    return { system, notices: areDegrees(sample) ? [crsNotice('warning', text)] : [] }
  }
  const area = `the area that it is meant for${system.info.area ? ` (${system.info.area})` : ''}`
  if (shareInArea(sample, system, WIDEST_MARGIN) < 0.5)
    return misfit(source, claim, `such as ${example} would lie far outside ${area}`)
  const text = `In ${titleOf(system)}, ${source.label} lie outside ${area}. Check on the map that the system and its unit are right.`
  return { system, notices: [crsNotice('warning', text)] }
}

function subjectOf({ declared }: Provenance, { system, by }: Claim): string {
  if (by === 'analyst' || !declared) return titleOf(system)
  return `${'prj' in declared ? 'The .prj file' : "The file's coordinate system"}, ${titleOf(system)},`
}

function misfit(source: Provenance, claim: Claim, fault: string): Checked {
  const finding = `${source.label} ${fault}.`
  if (claim.by === 'guess') return { notices: [crsNotice('warning', `${finding} ${REMEDY}`)] }
  const text = `${subjectOf(source, claim)} does not fit the values: ${finding}`
  if (claim.by === 'analyst') throw new InputError(`${text} Choose another coordinate system, or plain x and y.`, 'crs')
  return { notices: [crsNotice('warning', `${text} ${REMEDY}`)] }
}

/** Swapped axes put the east of the Americas in Antarctica and India in the Arctic, with every value in range. */
function polarNotices(sample: Position[]): Notice[] {
  const [lon, lat] = medianPosition(sample)
  if ((lat > -60 && lat < 72) || Math.abs(lon) > 56) return []
  const text = `The locations lie in the ${lat < 0 ? 'Antarctic' : 'Arctic'}, near latitude ${Math.round(lat)}. If they should not, longitude and latitude are swapped.`
  return [{ level: 'warning', text, setting: 'swapAxes' }]
}
