/** New project files made from others: a copy to share, and several joined in one. */
import { existsSync } from 'node:fs'
import type { ShareSummary } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import { type MergeCounts, Merger } from '../project/merge.ts'
import { ProjectFile } from '../project/project-file.ts'
import { resultsOnly } from '../project/results-only/copy.ts'
import { isSameFile } from '../project/store.ts'

export interface Destination {
  path: string
  replace: boolean
}

/** A file is in the way. Each host has its own way of being told to replace it. */
export class FileExistsError extends InputError {
  constructor(path: string) {
    super(`"${path}" already exists. Choose another name, or choose to replace it.`)
  }
}

/** `write` says whether it found the place free. */
function writeNew({ path, replace }: Destination, inputs: (string | undefined)[], write: () => boolean): void {
  if (inputs.some((input) => input !== undefined && isSameFile(input, path))) {
    throw new InputError(`"${path}" is a project being copied, which is never written over. Choose another name.`)
  }
  if ((!replace && existsSync(path)) || !write()) throw new FileExistsError(path)
}

export function shareResults(project: ProjectFile, destination: Destination, withNotes: boolean): ShareSummary {
  const { fill, summary } = resultsOnly(project, withNotes)
  writeNew(destination, [project.path], () => ProjectFile.write(destination.path, destination.replace, fill))
  return summary
}

export function shareWhole(project: ProjectFile, destination: Destination): void {
  writeNew(destination, [project.path], () => project.writeCopy(destination.path, destination.replace))
}

/** One input is open at a time, since there may be thousands. */
export function mergeProjects(paths: string[], destination: Destination): MergeCounts {
  let counts = { datasets: 0, analyses: 0, duplicates: 0 }
  const fill = (output: ProjectFile): void => {
    const merger = new Merger(output)
    for (const path of paths) {
      const input = ProjectFile.open(path)
      try {
        merger.add(input)
      } finally {
        input.close()
      }
    }
    counts = merger.finish()
  }
  writeNew(destination, paths, () => ProjectFile.write(destination.path, destination.replace, fill))
  return counts
}
