/** What a report is written from. */
import type { ModelInfo } from '../../contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry } from '../../contract/api.ts'
import type { Result } from '../../contract/result.ts'

export interface Reported {
  analysis: AnalysisEntry
  dataset?: DatasetEntry
  /** The names of the dataset's files. None for a simulation, or in a copy that holds results only. */
  files: string[]
  /** Absent when it cannot be read, which the analysis gives as its `problem`. */
  result?: Result
  /** Absent for a model of a later version. */
  model?: ModelInfo
}

export interface ReportSubject {
  /** The project's file name. Absent while it is untitled. */
  file?: string
  /** Given for a report of the whole project. */
  title?: string
  analyses: Reported[]
}
