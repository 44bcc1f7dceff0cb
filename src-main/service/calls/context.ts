/** What the service lends to each group of calls. */
import type { Answers, CallName, ParsedArguments } from '../../contract/api.ts'
import type { Reading, Source } from '../../contract/reading.ts'
import type { Engine } from '../engine.ts'
import type { JobQueue } from '../job-queue.ts'
import type { Workspace } from '../workspace.ts'

export type Handlers<Names extends CallName = CallName> = {
  [Name in Names]: (args: ParsedArguments<Name>) => Answers[Name] | Promise<Answers[Name]>
}

export interface CallContext {
  readonly engine: Engine
  readonly workspace: Workspace
  readonly jobs: JobQueue
  /** Does the work, then tells the listeners that the project has changed. */
  change(work: () => void): null
  /** Keeps a source in memory, where `source` finds it. */
  hold(source: Source): void
  /** A received source, or one that the project holds. */
  source(key: string): Promise<Source>
  /** Checks the reading, saves the dataset, tells the listeners and gives its id. */
  addDataset(source: Source, reading: Reading, name: string): Promise<number>
}
