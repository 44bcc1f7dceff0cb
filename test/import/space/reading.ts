/** Reading fixtures and made-up files through the importer. */
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect } from 'vitest'
import type { Reading, SourceFile } from '../../../src-main/contract/reading.ts'
import { Importer } from '../../../src-main/import/importer.ts'
import { fixturePath } from '../../support/shared-data.ts'

/** A file, or the files of a folder whose names start with `stem`. */
export function filesAt(path: string, stem = ''): SourceFile[] {
  if (statSync(path).isFile()) return [{ name: basename(path), bytes: readFileSync(path) }]
  return readdirSync(path)
    .filter((name) => name.startsWith(stem))
    .flatMap((name) => filesAt(join(path, name)))
}

export function input(name: string, stem = ''): SourceFile[] {
  return filesAt(fixturePath(`inputs/${name}`), stem)
}

export function textFile(name: string, ...lines: string[]): SourceFile[] {
  return [{ name, bytes: new TextEncoder().encode(lines.join('\n')) }]
}

export function csv(...lines: string[]): SourceFile[] {
  return textFile('made-up.csv', ...lines)
}

export async function read(files: SourceFile[], reading: Reading = {}) {
  const importer = new Importer(files)
  const asked: Reading = { as: 'points', ...reading }
  const { preview, dataset } = await importer.read(asked)
  return {
    preview,
    dataset: dataset!,
    records: dataset ? [...(await importer.records(asked))] : [],
    problem: preview.problem,
    notice: (pattern: RegExp) => preview.notices.find(({ text }) => pattern.test(text)),
    warnings: preview.notices.filter(({ level }) => level === 'warning').map(({ text }) => text),
  }
}

export function windowOf(files: SourceFile[]) {
  return new Importer(files).readWindow({})
}

export function expectAt(place: { lon?: number; lat?: number }, lon: number, lat: number, metres = 1): void {
  const off = 111_200 * Math.hypot((place.lon! - lon) * Math.cos((lat * Math.PI) / 180), place.lat! - lat)
  expect(off, `metres from (${lon}, ${lat})`).toBeLessThan(metres)
}
