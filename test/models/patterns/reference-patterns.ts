import { patternOf } from '../../../src-main/models/patterns/pattern.ts'
import { readPoints } from '../../support/patterns.ts'

export function readReference(name: string) {
  const file = name === 'larynx' ? 'chorley' : name
  const stem = `${['redwood', 'clmfires'].includes(name) ? 'resources/examples' : 'test/fixtures'}/patterns/${file}`
  return readPoints(
    `${stem}.csv`,
    `${stem}.window.wkt`,
    name === 'larynx' ? { where: [{ column: 'type', values: ['larynx'] }] } : {},
  )
}

export const referencePattern = async (name: string) => patternOf(await readReference(name), { atLeast: 2 })

/** Direct sums with exact weights, which spatstat 3.0 matches: r, K isotropic and translation, g, G border and Kaplan-Meier. */
export const REFERENCE_CURVES = {
  redwood: [
    [0.0525, 0.026441, 0.0276749, 2.85995, 0.881356, 0.878074],
    [0.1125, 0.0760649, 0.0824074, 1.47387, 1, 1],
    [0.2025, 0.156709, 0.168592, 0.642023, 1, 1],
  ],
  cells: [
    [0.0525, 0, 0, 0, 0, 0],
    [0.1125, 0.00624211, 0.00665173, 0.715316, 0.296296, 0.286061],
    [0.2025, 0.129903, 0.13692, 0.936926, 1, 1],
  ],
  japanesepines: [
    [0.0525, 0.00963638, 0.00955085, 0.900339, 0.395833, 0.418309],
    [0.1125, 0.0408981, 0.0392413, 1.0924, 0.939394, 0.916054],
    [0.2025, 0.124967, 0.118368, 1.07061, 1, 1],
  ],
  larynx: [
    [0.55, 4.00738, 4.127, 3.15846, 0.464286, 0.456836],
    [1.55, 18.4862, 19.358, 1.48486, 0.952381, 0.951096],
    [3.05, 50.6059, 53.8081, 1.17904, 1, 1],
  ],
}

export function worstRelativeError(found: ArrayLike<number>, expected: ArrayLike<number>) {
  return Array.from(expected).reduce((worst, value, i) => Math.max(worst, Math.abs(found[i] - value) / (value || 1)), 0)
}
