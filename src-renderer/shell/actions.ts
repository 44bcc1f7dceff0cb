/** What the analyst can ask of the project, from a button, a menu or a key. Failures become a message. */
import type { AnalysisEntry, DatasetEntry, JobEntry } from '../../src-main/contract/api.ts'
import type { HostCommand } from '../../src-main/contract/desktop.ts'
import { outcomeOf } from '../../src-main/contract/errors.ts'
import type { ReadingSetting } from '../../src-main/contract/reading.ts'
import { countOf, listOf } from '../../src-main/contract/wording.ts'
import { openHelp } from '../help/help.svelte.ts'
import { ImportSession } from '../import/session.svelte.ts'
import { call, desktop, listen } from '../service/client.svelte.ts'
import { holdsProject, namesOf, type Picked, pickFiles, sendFiles } from '../service/files.ts'
import { workspace } from './workspace.svelte.ts'

async function attempt(work: () => Promise<unknown>, activity?: string): Promise<void> {
  workspace.message = undefined
  workspace.activity = activity
  const outcome = await outcomeOf(work)
  if (workspace.activity === activity) workspace.activity = undefined
  if (!outcome.ok && outcome.code !== 'cancelled') workspace.message = { level: 'error', text: outcome.message }
}

/** Work that would be lost by leaving the project needs the analyst's consent. */
function whenLeaving(leave: () => void): void {
  const unfinished = workspace.project?.jobs.filter(({ state, isUnsaved }) => state !== 'failed' || isUnsaved) ?? []
  if (unfinished.length === 0) return leave()
  const unsaved = unfinished.filter(({ isUnsaved }) => isUnsaved).length
  const running = unfinished.length - unsaved
  const losses = [
    running > 0 && `stops ${countOf(running, 'unfinished analysis', 'unfinished analyses')}`,
    unsaved > 0 && `discards ${countOf(unsaved, 'result')} that could not be saved`,
  ]
  workspace.confirmation = {
    title: 'Leave this project?',
    text: `This ${losses.filter(Boolean).join(' and ')}. Everything else is saved.`,
    action: 'Stop and leave',
    onConfirm: () => Promise.all(unfinished.map(cancelJob)).then(leave),
  }
}

export function newProject(): void {
  whenLeaving(() => attempt(() => call('newProject', {})))
}

export function openRecent(path: string): void {
  whenLeaving(() => attempt(() => call('openProject', { path }), 'Opening the project'))
}

export function openProject(): void {
  whenLeaving(() =>
    attempt(async () => {
      if (!desktop) return (workspace.dialog = 'open')
      const path = await desktop.chooseProject()
      if (path) await call('openProject', { path })
    }),
  )
}

export function saveProjectAs(): Promise<void> {
  return attempt(async () => {
    if (!desktop) return (workspace.dialog = 'save-as')
    const path = await desktop.chooseSavePath(workspace.project?.name ?? '')
    // The system's dialog has already asked about an existing file.
    if (path) await call('saveProjectAs', { path, replace: true })
  })
}

export function receive(picked: Picked): void {
  if (picked.length === 0) return
  const send = (): Promise<void> =>
    attempt(
      async () => {
        const received = await sendFiles(picked)
        if (received.kind !== 'data') return
        await workspace.importing?.close()
        workspace.importing = new ImportSession(received.source, received.name)
      },
      `Opening ${listOf(namesOf(picked), 2)}`,
    )
  if (holdsProject(picked)) whenLeaving(send)
  else void send()
}

export function importFiles(): Promise<void> {
  return attempt(async () => receive(await pickFiles()))
}

export function changeReading({ id, source, name, reading }: DatasetEntry, setting?: ReadingSetting): void {
  workspace.importing = new ImportSession(source, name, { dataset: id, reading, setting })
}

/** Opens the reading of the events with the regions as its study window, to be looked at before it is used. */
export function useAsWindow(regions: DatasetEntry, events: DatasetEntry): Promise<void> {
  return attempt(async () => {
    const window = await call('readWindow', { source: regions.source, reading: regions.reading })
    changeReading({ ...events, reading: { ...events.reading, window } }, 'window')
  })
}

export function stopReading(): Promise<void> {
  return attempt(() => call('cancelReading', {}))
}

export function runExample(model: string): Promise<void> {
  return attempt(async () => workspace.select(await call('fitExample', { model })), 'Opening the example')
}

export function runLonger({ id, dataset }: AnalysisEntry): Promise<void> {
  return attempt(async () => workspace.select({ dataset, ...(await call('runLonger', { analysis: id })) }))
}

/** Fits an analysis that is out of date to its dataset as that is read now. */
export function runAgain({ id, dataset }: AnalysisEntry): Promise<void> {
  return attempt(async () => workspace.select({ dataset, ...(await call('runAgain', { analysis: id })) }))
}

/** Says whether the note was saved. */
export async function annotate({ id }: AnalysisEntry, note: string): Promise<boolean> {
  const outcome = await outcomeOf(() => call('labelAnalysis', { analysis: id, note }))
  if (!outcome.ok) workspace.message = { level: 'error', text: outcome.message }
  return outcome.ok
}

export function keepBlock({ id }: AnalysisEntry, block: string): Promise<void> {
  return attempt(async () => workspace.select(await call('keepBlock', { analysis: id, block })), 'Keeping the draw')
}

export function cancelJob({ id, dataset, replaces }: JobEntry): Promise<void> {
  return attempt(async () => {
    await call('cancelJob', { job: id })
    if (workspace.selection?.job === id) workspace.select({ dataset, analysis: replaces })
  })
}

export function saveFit({ id }: JobEntry): Promise<void> {
  return attempt(() => call('saveJob', { job: id }))
}

export function discardFit(job: JobEntry): void {
  workspace.confirmation = {
    title: 'Discard this result?',
    text: `“${job.name}” has not been saved, and would have to be run again.`,
    action: 'Discard',
    onConfirm: () => cancelJob(job),
  }
}

/** Undoes or redoes, and shows what was changed. */
export function step(direction: 'undo' | 'redo'): Promise<void> {
  return attempt(async () => {
    const label = workspace.project?.[direction]
    const subject = label && (await call(direction, {}))
    if (subject) workspace.select(subject)
    const done = direction === 'undo' ? 'Undone' : 'Redone'
    workspace.message = { level: 'info', text: label ? `${done}: ${label}.` : `There is nothing to ${direction}.` }
  })
}

const UNDOABLE = 'You can undo this until you close the project.'

export function removeDataset({ id, name }: DatasetEntry): void {
  const analyses = workspace.project?.analyses.filter(({ dataset }) => dataset === id).length
  const along = analyses ? ` with its ${countOf(analyses, 'analysis', 'analyses')}` : ''
  workspace.confirmation = {
    title: 'Remove this dataset?',
    text: `“${name}” will be removed from the project${along}. ${UNDOABLE} Your original file is not touched.`,
    action: 'Remove',
    onConfirm: () => attempt(() => call('removeDataset', { dataset: id })),
  }
}

export function removeAnalysis({ id, name }: AnalysisEntry): void {
  workspace.confirmation = {
    title: 'Remove this analysis?',
    text: `“${name}” and its result will be removed from the project. ${UNDOABLE}`,
    action: 'Remove',
    onConfirm: () => attempt(() => call('removeAnalysis', { analysis: id })),
  }
}

const MENU = {
  new: newProject,
  open: openProject,
  'save-as': saveProjectAs,
  share: () => (workspace.dialog = 'share'),
  import: importFiles,
  help: openHelp,
}

export function obey(command: HostCommand): void {
  if (command.type === 'menu') void MENU[command.item]()
  else receive(command.paths)
}

/** Listens first, so that no change falls between the first view of the project and the events that follow it. */
export async function connect(): Promise<void> {
  listen((event) => (event.type === 'menu' || event.type === 'open-paths' ? obey(event) : workspace.receive(event)))
  const [models, project] = await Promise.all([call('models', {}), call('project', {})])
  workspace.models = models
  if (!workspace.project) workspace.receive({ type: 'project', project })
}
