/** Calls that name, annotate, remove, undo and share. */
import type { KeepingAnswers, Labels, Subject } from '../../contract/calls/keeping.ts'
import { labelling, removal } from '../../project/edits.ts'
import type { Kind } from '../../project/records.ts'
import { resultsOnly } from '../../project/results-only/copy.ts'
import { shareResults } from '../copies.ts'
import { pathToSave } from '../project-paths.ts'
import type { CallContext, Handlers } from './context.ts'

type KeepingCall = keyof KeepingAnswers | 'removeDataset' | 'removeAnalysis'

export function keepingHandlers(context: CallContext): Handlers<KeepingCall> {
  const { workspace, jobs } = context

  function label(kind: Kind, id: number, { name, note }: Labels): null {
    const before = workspace.project[kind](id)
    const changed = {
      name: name === before.name ? undefined : name,
      note: note === (before.note ?? '') ? undefined : note,
    }
    if (changed.name === undefined && changed.note === undefined) return null
    const verb = changed.name === undefined ? 'change the note on' : 'rename'
    return context.change(() => workspace.edit(`${verb} “${before.name}”`, labelling(kind, id, changed)))
  }

  /** A fit whose dataset or analysis is gone has nowhere to go. */
  function cancelOrphans(): void {
    const [datasets, analyses] = [workspace.project.datasets(), workspace.project.analyses()]
    const isGone = (id: number | undefined, entries: { id: number }[]): boolean =>
      id !== undefined && !entries.some((entry) => entry.id === id)
    jobs.cancel(({ dataset, replaces }) => isGone(dataset, datasets) || isGone(replaces, analyses))
  }

  function remove(kind: Kind, id: number): null {
    return context.change(() => {
      workspace.edit(`remove “${workspace.project[kind](id).name}”`, removal(kind, id))
      cancelOrphans()
    })
  }

  function move(direction: 'undo' | 'redo'): Subject | null {
    let subject: Subject | null = null
    context.change(() => {
      subject = workspace.history.move(workspace.project, direction)
      cancelOrphans()
    })
    return subject
  }

  return {
    labelDataset: ({ dataset, ...labels }) => label('dataset', dataset, labels),
    labelAnalysis: ({ analysis, ...labels }) => label('analysis', analysis, labels),
    removeDataset: ({ dataset }) => remove('dataset', dataset),
    removeAnalysis: ({ analysis }) => remove('analysis', analysis),
    undo: () => move('undo'),
    redo: () => move('redo'),
    previewShare: ({ withNotes }) => resultsOnly(workspace.project, withNotes).summary,
    shareResults({ path: given, replace, withNotes }) {
      const path = pathToSave(given, replace)
      workspace.refuseIfOpenElsewhere(path)
      return { path, ...shareResults(workspace.project, { path, replace }, withNotes) }
    },
  }
}
