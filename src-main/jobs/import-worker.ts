/** The entry of the worker that reads source files. It keeps the last few tables, so a changed reading is quick. */
import type { Progress } from '../contract/analysis.ts'
import type { HotSpotSettings } from '../contract/hot-spots.ts'
import { type InspectedRecord, type RowFilter, type RowOrder, settled } from '../contract/preview.ts'
import type { Reading, Source } from '../contract/reading.ts'
import { type Host, readAttachment } from '../import/attachment.ts'
import { Importer } from '../import/importer.ts'
import { readingOfSelection, type RowSelection } from '../import/selection.ts'
import { searchCrs } from '../import/space/index.ts'
import { datasetWithoutFile } from '../import/without-file.ts'
import { hotSpotsOf } from '../models/intervals/hot-spots/hot-spots.ts'
import type { FittedCurve } from '../models/intervals/hot-spots/hour-weights.ts'
import { RecentlyUsed } from './recently-used.ts'
import { serve } from './serve.ts'

const RECORDS_PER_BATCH = 2000

/** A dataset's source, and those of its study window and an attachment. */
const importers = new RecentlyUsed<Importer>(3)
let records: Iterator<InspectedRecord> = [].values()

function importerOf({ key, files }: Source): Importer {
  return importers.get(key) ?? importers.set(key, new Importer(files))
}

const methods = {
  read: (source: Source, reading: Reading, onProgress: (progress: Progress) => void) =>
    importerOf(source).read(reading, onProgress),
  /** For callers that need only to know that the dataset is fit to use, which spares a copy of it. */
  check: async (source: Source, reading: Reading, onProgress: (progress: Progress) => void) =>
    settled(await importerOf(source).read(reading, onProgress)).preview,
  tableRows: (source: Source, reading: Reading, rows: number[]) => importerOf(source).tableRows(reading, rows),
  columnValues: (source: Source, reading: Reading, column: string) => importerOf(source).columnValues(reading, column),
  sortRows: async (source: Source, reading: Reading, order: RowOrder) =>
    (await importerOf(source).query(reading)).sorted(order),
  filterRows: async (source: Source, reading: Reading, filter: RowFilter) =>
    (await importerOf(source).query(reading)).filtered(filter),
  readingOfSelection: (source: Source, reading: Reading, selection: RowSelection) =>
    readingOfSelection((each) => importerOf(source).read(each), reading, selection),
  /** Here, where the dataset already is, and not with the models, which would need a copy of it for every change. */
  hotSpots: async (source: Source, reading: Reading, settings: HotSpotSettings, curve: FittedCurve | undefined) =>
    hotSpotsOf(settled(await importerOf(source).read(reading)).dataset, settings, curve),
  readWindow: (source: Source, reading: Reading) => importerOf(source).readWindow(reading),
  readAttachment: (source: Source, reading: Reading, host: Host) => readAttachment(importerOf(source), reading, host),
  datasetWithoutFile,
  searchCrs,
  async openRecords(source: Source, reading: Reading): Promise<void> {
    records = (await importerOf(source).records(reading))[Symbol.iterator]()
  },
  /** Empty once there are no more. */
  nextRecords(): InspectedRecord[] {
    const batch: InspectedRecord[] = []
    for (let next = records.next(); !next.done; next = records.next()) {
      if (batch.push(next.value) === RECORDS_PER_BATCH) break
    }
    return batch
  },
}

export type ImportMethods = typeof methods

serve(() => methods)
