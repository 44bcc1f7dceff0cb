import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseAngle, parsePair } from '../../../src-main/import/space/coordinate-text.ts'

const SPELLINGS: ((d: number, m: number, s: number, letter: string) => string)[] = [
  (d, m, s, letter) => `${d}°${m}'${s}"${letter}`,
  (d, m, s, letter) => `${d}º ${m}′ ${s}″ ${letter}`,
  (d, m, s, letter) => `${letter} ${d} ${m} ${s}`,
  (d, m, s, letter) => `${d}:${m}:${s}${letter.toLowerCase()}`,
  (d, m, s, letter) => `${d}d ${m}m ${s}s ${letter}`,
  (d, m, s, letter) => `${letter}${d}° ${(m + s / 60).toFixed(8)}'`,
  (d, m, s, letter) => `${(d + m / 60 + s / 3600).toFixed(10)}° ${letter}`,
]

function angle(most: number, letters: string) {
  return fc
    .tuple(fc.nat(most - 1), fc.nat(59), fc.nat(599), fc.constantFrom(...letters))
    .map(([d, m, tenths, letter]) => ({
      spell: (spelling: (typeof SPELLINGS)[number]) => spelling(d, m, tenths / 10, letter),
      degrees: ('SW'.includes(letter) ? -1 : 1) * (d + m / 60 + tenths / 36000),
    }))
}

test('every spelling of an angle, alone or in a pair, gives its degrees', async () => {
  await fc.assert(
    fc.property(
      angle(90, 'NS'),
      angle(180, 'EW'),
      fc.constantFrom(...SPELLINGS),
      fc.constantFrom(', ', ' ', ';', ','),
      (lat, lon, spelling, between) => {
        expect(parseAngle(lat.spell(spelling))).toEqual({ degrees: expect.closeTo(lat.degrees, 8), axis: 'lat' })
        expect(parsePair(lon.spell(spelling) + between + lat.spell(spelling))).toEqual({
          first: expect.closeTo(lon.degrees, 8),
          second: expect.closeTo(lat.degrees, 8),
          order: 'lon-lat',
        })
      },
    ),
    { seed: 1, numRuns: 1000 },
  )
})

test.each([
  ["-0°30'", -0.5],
  ['−87 37 30', -87.625],
  ['41,5 North', 41.5],
  ['-33.5 S', -33.5],
])('%s is %d', (text, degrees) => {
  expect(parseAngle(text)?.degrees).toBe(degrees)
})

test.each(["41°61'N", "41.5°30'", 'N 41 S', '-41 N', '4152 N', '41 52 57 12', 'N', ''])('"%s" is no angle', (text) => {
  expect(parseAngle(text)).toBeUndefined()
})

test.each(['41,88; -87,62', '41,88, -87,62', '41,88 -87,62', '(41.88,-87.62)', '41.88, -87.62, 180'])(
  '%s is a pair',
  (text) => {
    expect(parsePair(text)).toMatchObject({ first: 41.88, second: -87.62 })
  },
)

test.each(['12,5', '1.250,50', '41 52 87', '41 N 42 S', '12 MAIN ST', '(41.88, )'])('"%s" is no pair', (text) => {
  expect(parsePair(text)).toBeUndefined()
})

test('mangled text gives a possible angle or none', async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`0123456789 .,-°'"NSEW():d`), maxLength: 14 }), (text) => {
      expect(Math.abs(parseAngle(text)?.degrees ?? 0)).toBeLessThanOrEqual(361)
      const { first = 0, second = 0 } = parsePair(text) ?? {}
      expect(first + second).not.toBeNaN()
    }),
    { seed: 2, numRuns: 3000 },
  )
})
