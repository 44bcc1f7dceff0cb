import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect } from 'vitest'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import type { Notice } from '../../src-main/contract/notice.ts'
import type { Reading, SourceFile } from '../../src-main/contract/reading.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { fixturePath } from '../support/shared-data.ts'

export const fileAt = (path: string): SourceFile[] => [{ name: basename(path), bytes: readFileSync(path) }]
export const textFile = (...lines: string[]): SourceFile[] => [{ name: 'a.csv', bytes: Buffer.from(lines.join('\n')) }]

const withoutNotices = (dataset?: Dataset) => dataset && { ...dataset, notices: [] }
const rowRemarks = (notices: Notice[]) => notices.filter(({ rows }) => rows)

/** Also checks that the reading which a project would store gives the same dataset, and asks nothing new. */
export async function read(files: SourceFile[], reading: Reading = {}) {
  const importer = new Importer(files)
  const { preview, dataset } = await importer.read(reading)
  const again = await new Importer(files).read(JSON.parse(JSON.stringify(preview.reading)))
  expect(withoutNotices(again.dataset)).toEqual(withoutNotices(dataset))
  expect(rowRemarks(again.preview.notices)).toEqual(rowRemarks(preview.notices))
  expect(again.preview.questions.map(({ setting }) => setting)).toEqual(preview.questions.map(({ setting }) => setting))

  const records = dataset ? [...(await importer.records(reading))] : []
  return {
    ...preview,
    dataset: dataset!,
    records,
    roles: Object.fromEntries(Object.entries(preview.facts.roles).map(([role, names]) => [role, names.join()])),
    warnings: preview.notices.filter(({ level }) => level === 'warning'),
    /** One field of every record. */
    all: (field: keyof (typeof records)[number]) => records.map((record) => record[field]),
    /** The one notice that says so. */
    notice(pattern: RegExp) {
      const matches = preview.notices.filter(({ text }) => pattern.test(text))
      expect(matches, `${pattern} in ${preview.notices.map(({ text }) => text).join('\n')}`).toHaveLength(1)
      return matches[0]
    },
  }
}

export const readCase = (name: string, reading?: Reading) => read(fileAt(fixturePath(`inputs/${name}`)), reading)

/** Rows are separated by `|`. */
export const readText = (text: string, reading?: Reading) => read(textFile(...text.split('|')), reading)
