import { statSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'rolldown'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { writeIncidents } from './incidents.ts'
import { atMost, here, medianRun, type Row, runNode } from './measure.ts'

function timeWith(script: string, reader: string, path: string, rows: number, reading = {}) {
  return medianRun(() => {
    const { stdout, megabytes } = runNode([script, reader, here('../..'), path, JSON.stringify(reading)])
    const read = JSON.parse(stdout)
    if (read.rows !== rows) throw new Error(`${reader} read ${read.rows} of ${rows} rows.`)
    return { seconds: read.seconds as number, megabytes }
  })
}

export default async function* (scratch: string): AsyncIterable<Row> {
  // Bundled as the product is, since running TypeScript directly takes memory that the product never uses.
  const script = join(scratch, 'import-once.mjs')
  await build({ input: here('import-once.ts'), platform: 'node', output: { file: script, codeSplitting: false } })
  const timed = timeWith.bind(undefined, script)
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
