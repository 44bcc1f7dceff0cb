/** Commands that rename, annotate or remove one dataset or analysis. */
import type { Command } from 'commander'
import { labelsSchema } from '../../contract/calls/keeping.ts'
import { InputError } from '../../contract/errors.ts'
import { parseInput } from '../../contract/validation.ts'
import { countOf } from '../../contract/wording.ts'
import { labelling } from '../../project/edits.ts'
import { ProjectFile } from '../../project/project-file.ts'
import type { Kind } from '../../project/records.ts'
import { withProject } from '../../service/batch-project.ts'
import { type Flags, numberFlags } from './common-flags.ts'
import { numberOrText } from './flag-values.ts'
import { print, tell } from './terminal.ts'

function subjectOf(flags: Flags): [Kind, number] {
  const { analysis, dataset } = numberFlags(flags)
  if (dataset === undefined && analysis !== undefined) return ['analysis', analysis]
  if (analysis === undefined && dataset !== undefined) return ['dataset', dataset]
  throw new InputError('Give either --analysis ID or --dataset ID. "whenabouts show PROJECT" lists the ids.')
}

async function label(path: string, given: { name?: string; note?: string }, flags: Flags): Promise<void> {
  const edit = labelling(...subjectOf(flags), parseInput(labelsSchema, given, 'argument'))
  await withProject(ProjectFile.open(path), (project) => project.change(() => edit.apply(project)))
  tell(`Saved in ${path}.`)
}

async function printNote(path: string, flags: Flags): Promise<void> {
  const [kind, id] = subjectOf(flags)
  const { note } = await withProject(ProjectFile.open(path), (project) => project[kind](id))
  if (note) await print(note)
}

function remove(path: string, flags: Flags): Promise<void> {
  const [kind, id] = subjectOf(flags)
  return withProject(ProjectFile.open(path), (project) => {
    const { name } = project[kind](id)
    const along = kind === 'dataset' ? project.analyses().filter(({ dataset }) => dataset === id).length : 0
    project.remove(kind, id)
    tell(`Removed "${name}"${along > 0 ? ` and its ${countOf(along, 'analysis', 'analyses')}` : ''} from ${path}.`)
  })
}

export function addEditCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<project>')
      .option('--analysis <id>', 'the analysis', numberOrText)
      .option('--dataset <id>', 'the dataset', numberOrText)

  command('rename', 'rename an analysis or a dataset')
    .argument('<name>')
    .action((path: string, name: string, flags: Flags) => label(path, { name }, flags))
  command('note', 'write the note on an analysis or a dataset, or print it')
    .argument('[text]', 'the new note; "" removes it')
    .action((path: string, note: string | undefined, flags: Flags) =>
      note === undefined ? printNote(path, flags) : label(path, { note }, flags),
    )
  command('remove', 'remove an analysis, or a dataset with its analyses, for good').action(remove)
}
