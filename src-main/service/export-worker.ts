/** The entry of the worker that draws figures and writes files. No other thread loads the libraries that this takes. */
import { blockFile } from '../export/block-file.ts'
import { drawsCsv } from '../export/csv.ts'
import { utf8 } from '../export/markup.ts'
import { reportOf } from '../export/report/report.ts'
import { serve } from '../jobs/serve.ts'

const methods = {
  block: blockFile,
  draws: drawsCsv,
  report: reportOf,
  json: (value: unknown) => ({ bytes: utf8(`${JSON.stringify(value)}\n`), warnings: [] as string[] }),
}

export type ExportMethods = typeof methods

serve(() => methods)
