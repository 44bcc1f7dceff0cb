/** Which comparison is in view, and the way from a result to its copy in the form and on to the comparison of the two. */
import { SvelteMap } from 'svelte/reactivity'
import { type Selection, workspace } from '../shell/workspace.svelte.ts'

class Comparing {
  /** An analysis whose copy is wanted in the form, until the form has taken it up. */
  toCopy = $state<number>()
  /** A comparison lasts as long as the selection under which it was chosen. With no analyses, it has been closed. */
  #chosen = $state.raw<{ selection?: Selection; analyses: number[] }>()
  /** By job: the analyses that its result is to be set against. */
  readonly #awaited = new SvelteMap<number, number[]>()

  /** The analyses in the comparison that is in view, if there is one. */
  shown: number[] | undefined = $derived.by(() => {
    const { selection, project } = workspace
    if (selection?.analysis === undefined) return undefined
    const earlier = selection.finishedJob === undefined ? undefined : this.#awaited.get(selection.finishedJob)
    const wanted =
      this.#chosen?.selection === selection ? this.#chosen.analyses : [...(earlier ?? []), selection.analysis]
    const present = wanted.filter((id) => project?.analyses.some((analysis) => analysis.id === id))
    return present.length > 1 ? present : undefined
  })

  show(analyses: number[]): void {
    this.#chosen = { selection: workspace.selection, analyses }
  }

  close(): void {
    this.show([])
  }

  /** When the job finishes in view, its result opens in a comparison with these. */
  showAfter(job: number, analyses: number[]): void {
    this.#awaited.set(job, analyses)
  }
}

export const comparing = new Comparing()
