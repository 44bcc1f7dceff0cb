/** Real police files. The counts are from Python's csv module. */
import { describe, expect, test } from 'vitest'
import { lacksShared, sharedPath } from '../support/shared-data.ts'
import { fileAt, read } from './support.ts'

const zone = 'America/New_York'
const burglaries = [{ column: 'OFFENSE', values: ['BURGLARY'] }]
const [DC_2025, DC_2019] = [2025, 2019].map((year) => `published/dc-crime-30-days-${year}.csv`)
const DC_2016 = 'patterns/dc-burglaries-2016h1.csv'
const MANHATTAN = 'patterns/manhattan-burglaries-2019.csv'

const open = (path: string, reading = {}) => read(fileAt(sharedPath(path)), reading)

/** How many reports fall in the shift that the file gives them. */
async function shiftsThatFit(path: string, reading: object) {
  const { records } = await open(path, { ...reading, columns: { start: ['REPORT_DAT'], end: [] } })
  const shiftOf = (hour: number) => (hour >= 7 && hour < 15 ? 'DAY' : hour >= 15 && hour < 23 ? 'EVENING' : 'MIDNIGHT')
  return records.filter(({ start, cells }) => shiftOf(Number(String(start).slice(11, 13))) === cells.SHIFT).length
}

describe.skipIf(lacksShared(DC_2025))('Washington DC, 2025', () => {
  test('the year 1025 is set aside, and starts in 2020 are kept', async () => {
    const { facts, all, notice, warnings } = await open(DC_2025, { zone })
    expect(facts).toMatchObject({ kind: 'intervals', rows: 1994, used: 1991, onGlobe: true })
    expect([notice(/no start/).rows, notice(/mistyped.*1025/).rows]).toEqual([[206, 1908], [418]])
    expect(notice(/no end/).rows).toHaveLength(143)
    expect(all('start').some((start) => String(start).startsWith('2020'))).toBe(true)
    expect(warnings.filter(({ setting }) => setting === 'ignoreOffset')).toEqual([])
    expect((await open(DC_2025, { zone, keepFarDates: true })).facts.used).toBe(1992)
  })

  test('its stamps are true UTC', async () => {
    expect(await shiftsThatFit(DC_2025, { zone })).toBe(1989)
    expect((await open(DC_2025, { zone, ignoreOffset: true })).notice(/may really be UTC/).level).toBe('warning')
  })

  test('notices concern only the rows chosen', async () => {
    const { facts, notice, notices } = await open(DC_2025, { zone, where: burglaries })
    expect([facts.used, notice(/no end/).rows?.length]).toEqual([46, 8])
    expect(notices.flatMap(({ rows }) => rows ?? [])).not.toContain(418)
  })
})

describe.skipIf(lacksShared(DC_2019))('Washington DC, 2019', () => {
  test('the false Z is pointed out, even among the burglaries alone', async () => {
    const { facts, notice } = await open(DC_2019, { zone, where: burglaries })
    expect([facts.used, notice(/no end/).rows?.length]).toEqual([107, 14])
    expect(notice(/falsely marked as UTC/)).toMatchObject({ level: 'warning', setting: 'ignoreOffset' })
  })

  test('ignoring the offset fits the shifts', async () => {
    expect(await shiftsThatFit(DC_2019, { ignoreOffset: true })).toBe(2979)
    expect(await shiftsThatFit(DC_2019, { zone })).toBe(1642)
  })
})

test.skipIf(lacksShared(DC_2016))('DC burglaries of 2016', async () => {
  const { facts, notice, questions } = await open(DC_2016)
  expect(facts).toMatchObject({ kind: 'intervals', used: 1025, located: 1025, onGlobe: true })
  expect([notice(/no end/).rows?.length, questions]).toEqual([37, []])
  expect((await open(DC_2016, { from: '2016-02-01', to: '2016-02-29' })).facts.used).toBe(119)
})

test.skipIf(lacksShared(MANHATTAN))('Manhattan burglaries of 2019', async () => {
  const { facts, records, notice } = await open(MANHATTAN)
  expect([facts.used, notice(/no end in/).rows?.length, notice(/no end date/).rows]).toEqual([1233, 48, [591]])
  expect(records.filter(({ hours }) => hours === 0)).toHaveLength(48 + 9)
  expect(records.filter(({ hours }) => hours! >= 168)).toHaveLength(50)
})
