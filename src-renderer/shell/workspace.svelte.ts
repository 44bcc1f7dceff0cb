/** The open project, what the analyst is looking at, and the events that change them. */
import { SvelteMap } from 'svelte/reactivity'
import type { ModelInfo, Progress } from '../../src-main/contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry, JobEntry, ProjectView, ServiceEvent } from '../../src-main/contract/api.ts'
import { unusedName } from '../forms/questions.ts'
import { withOptionTitles } from '../forms/schema.ts'
import type { ImportSession } from '../import/session.svelte.ts'

/** A dataset, or a job or analysis of it. `rows` opens the dataset's table at those rows. */
export interface Selection {
  /** Absent for simulations, which need no data. */
  dataset?: number
  job?: number
  analysis?: number
  /** The job that was being watched when it became this analysis. */
  finishedJob?: number
  rows?: number[]
}

export interface Confirmation {
  title: string
  text: string
  action: string
  onConfirm: () => void
}

/** A finished job leaves the project just before its `finished` event; without one, it was cancelled. */
const FINISH_GRACE_MS = 1000

class Workspace {
  models = $state.raw<ModelInfo[]>([])
  project = $state.raw<ProjectView>()
  /** With none, the start page shows. */
  selection = $state.raw<Selection>()
  importing = $state.raw<ImportSession>()
  dialog = $state<'open' | 'save-as' | 'paste' | 'share'>()
  /** The entry whose name and note are being edited. */
  labelling = $state.raw<DatasetEntry | AnalysisEntry>()
  confirmation = $state.raw<Confirmation>()
  message = $state.raw<{ level: 'info' | 'error'; text: string }>()
  /** What the window is waiting for, when that has no place of its own. */
  activity = $state<string>()
  readingProgress = $state.raw<Progress>()
  readonly jobProgress = new SvelteMap<number, Progress>()
  /** Counts the drafts announced, so that a view knows when to fetch another. */
  drafts = $state(0)
  /** A quick job can finish before the call that queued it has answered. */
  readonly #analysisOfJob = new SvelteMap<number, number>()

  dataset = $derived(this.project?.datasets.find(({ id }) => id === this.selection?.dataset))
  job = $derived(this.project?.jobs.find(({ id }) => id === this.selection?.job))
  analysis = $derived(this.project?.analyses.find(({ id }) => id === this.selection?.analysis))

  isEmpty = $derived(!(this.project?.datasets.length || this.project?.analyses.length || this.project?.jobs.length))

  modelTitle(id: string | undefined): string | undefined {
    return this.models.find((model) => model.id === id)?.title ?? id
  }

  /** For a further analysis of the dataset: the name itself, or with a number if that is taken. */
  nameForAnalysis(name: string, dataset: number | undefined): string {
    const { analyses = [], jobs = [] } = this.project ?? {}
    const siblings = [...analyses, ...jobs].filter((each) => each.dataset === dataset)
    return unusedName(
      name,
      siblings.map((each) => each.name),
    )
  }

  failureText({ model, failure }: JobEntry): string {
    return withOptionTitles(failure?.message ?? '', this.models.find(({ id }) => id === model)?.options ?? {})
  }

  select(selection: Selection | undefined): void {
    const analysis = selection?.job === undefined ? undefined : this.#analysisOfJob.get(selection.job)
    this.selection =
      selection && analysis !== undefined
        ? { dataset: selection.dataset, analysis, finishedJob: selection.job }
        : selection
  }

  receive(event: ServiceEvent): void {
    if (event.type === 'project') this.#showProject(event.project)
    else if (event.type === 'reading') this.readingProgress = event.progress
    else if (event.type === 'progress') this.jobProgress.set(event.job, event.progress)
    else if (event.type === 'draft') this.drafts++
    else {
      this.#analysisOfJob.set(event.job, event.analysis)
      this.jobProgress.delete(event.job)
      this.select(this.selection)
    }
  }

  #showProject(project: ProjectView): void {
    const before = { key: this.project?.key, dataset: this.dataset, job: this.job, analysis: this.analysis }
    this.project = project
    if (project.key !== before.key) {
      this.importing = this.confirmation = this.labelling = undefined
      this.#analysisOfJob.clear()
      this.jobProgress.clear()
      const last = project.analyses.at(-1)
      this.selection = last ? { dataset: last.dataset, analysis: last.id } : this.#firstDataset()
    } else if (before.dataset && !this.dataset) {
      this.selection = this.#firstDataset()
    } else if (before.analysis && !this.analysis) {
      this.selection = { dataset: before.analysis.dataset }
    } else if (before.job && !this.job) {
      const { id, dataset } = before.job
      setTimeout(() => this.selection?.job === id && this.select({ dataset }), FINISH_GRACE_MS)
    }
  }

  #firstDataset(): Selection | undefined {
    const first = this.project?.datasets[0]
    return first && { dataset: first.id }
  }
}

export const workspace = new Workspace()
