/** Undo and redo. They last as long as the project is open, since what was removed must not stay on the disk. */
import type { ProjectView } from '../contract/api.ts'
import type { Subject } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import type { Edit } from '../project/edits.ts'
import type { ProjectFile } from '../project/project-file.ts'
import { StorageError } from '../project/storage-errors.ts'

const MAX_STEPS = 100
/** Older steps are forgotten beyond this. The last is kept whatever its size. */
const MAX_BYTES = 500e6

interface Step {
  /** What the analyst did, such as: remove "Burglaries". */
  label: string
  edit: Edit
}

export class History {
  private steps: Record<'undo' | 'redo', Step[]> = { undo: [], redo: [] }

  view(): Pick<ProjectView, 'undo' | 'redo'> {
    return { undo: this.steps.undo.at(-1)?.label, redo: this.steps.redo.at(-1)?.label }
  }

  perform(project: ProjectFile, label: string, edit: Edit): void {
    const { undo } = this.steps
    undo.push({ label, edit: project.change(() => edit.apply(project)) })
    this.forgetRedo()
    const bytes = (): number => undo.reduce((total, step) => total + (step.edit.bytes ?? 0), 0)
    while (undo.length > MAX_STEPS || (undo.length > 1 && bytes() > MAX_BYTES)) undo.shift()
  }

  /** After new work, which a redone removal would take with it. */
  forgetRedo(): void {
    this.steps.redo = []
  }

  move(project: ProjectFile, direction: 'undo' | 'redo'): Subject | null {
    const step = this.steps[direction].pop()
    if (!step) throw new InputError(`There is nothing to ${direction}.`)
    try {
      const back = project.change(() => step.edit.apply(project))
      this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ ...step, edit: back })
      return step.edit.subject ?? null
    } catch (error) {
      // A step that the disk refused can be tried again. One whose subject another process removed never can.
      if (error instanceof StorageError) this.steps[direction].push(step)
      throw error
    }
  }
}
