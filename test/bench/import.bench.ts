import { statSync } from 'node:fs'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { writeIncidents } from './incidents.ts'
import { atMost, here, medianRun, type Row, runNode } from './measure.ts'

function timed(reader: string, path: string, rows: number, reading = {}) {
  return medianRun(() => {
    const { stdout, megabytes } = runNode([here('import-once.ts'), reader, path, JSON.stringify(reading)])
    const read = JSON.parse(stdout)
    if (read.rows !== rows) throw new Error(`${reader} read ${read.rows} of ${rows} rows.`)
    return { seconds: read.seconds as number, megabytes }
  })
}

export default function* (scratch: string): Iterable<Row> {
  const [small, large] = [100_000, 1_000_000].map((rows) => writeIncidents(scratch, rows))
  const size = statSync(large).size / 1e6
  const split = timed('papaparse', large, 1_000_000).seconds
  const plain = timed('whenabouts', large, 1_000_000)
  const projected = timed('whenabouts', large, 1_000_000, { zone: 'America/New_York', crs: 'EPSG:2248' })
  const found = `${formatNumber(plain.seconds)} s; papaparse splits it in ${formatNumber(split)} s`
  yield { measure: `Import of 1,000,000 incidents (${Math.round(size)} MB)`, found }
  for (const [how, { seconds, megabytes }] of [
    ['', plain],
    [' with a time zone and state-plane feet', projected],
  ] as const) {
    yield atMost(`That import${how}, against papaparse`, seconds / split, 3, 'times')
    yield atMost("Its peak memory, against the file's size", megabytes / size, 6, 'times')
  }
  yield atMost(
    'Import of 1,000,000 rows against 100,000',
    plain.seconds / timed('whenabouts', small, 100_000).seconds,
    12,
    'times',
  )
}
