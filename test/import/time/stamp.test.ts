import * as fc from 'fast-check'
import { Temporal } from 'temporal-polyfill'
import { expect, test } from 'vitest'
import { DAY, HOUR, MINUTE, toLocalIso } from '../../../src-main/contract/wall-clock.ts'
import { type DateOrder, Stamp } from '../../../src-main/import/time/stamp.ts'
import { astronomicalYear, parseYear } from '../../../src-main/import/time/years.ts'
import { Zone } from '../../../src-main/import/time/zone.ts'

const seeded = { seed: 1, numRuns: 1000 }
const stamp = new Stamp()

function wallClockOf(text: string, order: DateOrder = 'dmy') {
  return stamp.scan(text) ? stamp.midnight(order) + (stamp.clock || 0) : NaN
}

test.each([
  'Friday, April 14, 2023 6:30 PM',
  'April 14th, 2023 at 6:30 p.m.',
  '14 avril 2023 à 18h30',
  '14. April 2023, 18.30 Uhr',
  '14 de abril de 2023 a las 18:30',
  '14 kwietnia 2023 r. 18:30',
  '14APR2023:18:30:00',
  '14-Apr-23 6.30pm',
  '20230414T183000',
  '202304141830',
  '14042023 1830',
  '14. 4. 2023 18.30',
  '18:30 - 14/04/2023',
  '2023年4月14日 18:30',
  '2023-04-14 18:30:00,000',
  '2023/4/14\u00a06:30\u202fPM',
])('%s', (text) => {
  expect([toLocalIso(wallClockOf(text)), stamp.offset]).toEqual(['2023-04-14T18:30:00', NaN])
})

test.each([
  ['2023-04-14T18:30:00.000Z', 0],
  ['2023/04/14 18:30:00+00', 0],
  ['2023-04-14T18:30+05:30', 5.5],
  ['Fri, 14 Apr 2023 18:30:00 -0400', -4],
  ['Fri Apr 14 18:30:00 EDT 2023', -4],
  ['Fri Apr 14 2023 18:30:00 GMT+0200 (Central European Summer Time)', 2],
])('%s', (text, hours) => {
  expect([toLocalIso(wallClockOf(text)), stamp.offset]).toEqual(['2023-04-14T18:30:00', hours * HOUR])
})

test.each([
  '2023-02-29',
  '1900-02-29',
  '31/04/2023',
  '2023-04-14 24:01',
  '2023-04-14 18:60',
  '14/04/2023 13:00 AM',
  '14/04/202',
  '45078',
  '14 Jui 2023',
  '14/04/2023 or later',
  '2023-04-14 18:30-19:30',
])('%s is no time', (text) => expect(wallClockOf(text)).toBeNaN())

const minutes = fc.integer({ min: Date.UTC(1950, 0, 1) / MINUTE, max: Date.UTC(2049, 11, 31) / MINUTE })

test('dates as each country writes them, short and long', async () => {
  const locales = [
    'en-US',
    'en-GB',
    'de-DE',
    'fr-FR',
    'es-ES',
    'it-IT',
    'pt-BR',
    'nl-NL',
    'sv-SE',
    'nb-NO',
    'pl-PL',
    'cs-CZ',
  ]
  const formats = locales.flatMap((locale) =>
    (['short', 'medium', 'long', 'full'] as const).map((dateStyle) => ({
      order: locale === 'en-US' ? ('mdy' as const) : ('dmy' as const),
      format: new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: 'short', timeZone: 'UTC' }),
    })),
  )
  await fc.assert(
    fc.property(minutes, fc.constantFrom(...formats), (minute, { order, format }) => {
      const text = format.format(minute * MINUTE)
      expect(wallClockOf(text, order), text).toBe(minute * MINUTE)
    }),
    { ...seeded, numRuns: 4000 },
  )
})

test('ISO stamps of every century', async () => {
  const dates = fc.date({ min: new Date('0001-01-01T00:00Z'), max: new Date('9999-12-31T00:00Z'), noInvalidDate: true })
  await fc.assert(
    fc.property(dates, (date) => wallClockOf(date.toISOString()) === date.getTime()),
    seeded,
  )
})

test('a mangled stamp is refused, or read by the quick routes and the general one alike', async () => {
  await fc.assert(
    fc.property(
      minutes,
      fc.constantFrom('', ' AM', ' PM', 'Z', '+00'),
      fc.nat(18),
      fc.constantFrom(...'0123456789-:/. xT', ''),
      (minute, ending, at, character) => {
        const whole = toLocalIso(minute * MINUTE) + ending
        const text = whole.slice(0, at) + character + whole.slice(at + 1)
        const read = wallClockOf(text)
        // A weekday in front sends it down the general route.
        expect(read).toBe(wallClockOf(`Mon ${text}`))
        if (/^\d{4}-\d\d-\d\dT(?!24)\d\d:\d\d:\d\d$/.test(text) && !Number.isNaN(read))
          expect(toLocalIso(read)).toBe(text)
      },
    ),
    seeded,
  )
})

test('any text gives a clock within one day, or none', async () => {
  const pieces = fc.constantFrom(...'0 1 12 24 31 99 2023 : / - . + T Z pm h mar ,'.split(' '), ' ')
  await fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: pieces })),
      (text) => !stamp.scan(text) || !(stamp.clock < 0 || stamp.clock > DAY),
    ),
    { ...seeded, numRuns: 5000 },
  )
})

test.each([
  ['1 BC', 0],
  ['A.D. 14', 14],
  ['ca. 1,200 B.C.E.', -1199],
  ['50 v. Chr.', -49],
  ['52 av. J.-C.', -51],
  ['cal AD 700', 700],
  ['5 200 cal BP', -3250],
  ['0 BC', undefined],
  ['3rd century', undefined],
  ['100-200', undefined],
])('the year %s', (text, year) => {
  const parsed = parseYear(text)
  expect(parsed && astronomicalYear(parsed.number, parsed.era)).toBe(year)
})

test.each(['America/New_York', 'Europe/London', 'Australia/Lord_Howe', 'America/Sao_Paulo'])(
  'every quarter hour round the clock changes of %s agrees with Temporal',
  (name) => {
    const zone = new Zone(name)
    let change = Temporal.Instant.from('2017-01-01T00:00Z').toZonedDateTimeISO(name)
    for (let changes = 0; changes < 2; changes++) {
      change = change.getTimeZoneTransition('next')!
      for (let quarter = -12; quarter <= 12; quarter++) {
        const local = change.toPlainDateTime().add({ minutes: 15 * quarter })
        const wallClock = local.toZonedDateTime('UTC').epochMilliseconds
        const instant = (disambiguation: 'compatible' | 'later') =>
          local.toZonedDateTime(name, { disambiguation }).epochMilliseconds
        expect([zone.instantOf(wallClock, 'first'), zone.instantOf(wallClock, 'second')]).toEqual([
          instant('compatible'),
          instant('later'),
        ])
      }
    }
  },
)
