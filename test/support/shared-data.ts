import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import Papa from 'papaparse'

/** A file of the reference data that may not be redistributed, and so lives beside the checkout. */
export function sharedPath(path: string): string {
  return fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url))
}

/** For `test.skipIf`: true, with the reason printed, when the reference data are absent. */
export function lacksShared(path: string): boolean {
  if (existsSync(sharedPath(path))) return false
  console.warn(`SKIPPED: tests of ${path}, which may not be redistributed and was not found in ../shared/data.`)
  return true
}

export function fixturePath(path: string): string {
  return fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url))
}

/** A clean reference table, read without the product's importer. */
export function readCsv(path: string): Record<string, string>[] {
  return Papa.parse<Record<string, string>>(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data
}
