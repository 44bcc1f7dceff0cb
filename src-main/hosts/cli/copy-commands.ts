/** Commands that write a new project from others: `share` and `merge`. */
import type { Command } from 'commander'
import { type ShareSummary, SHARING_CAUTION } from '../../contract/calls/keeping.ts'
import { InputError } from '../../contract/errors.ts'
import { countOf } from '../../contract/wording.ts'
import { ProjectFile } from '../../project/project-file.ts'
import { withProject } from '../../service/batch-project.ts'
import { FileExistsError, mergeProjects, shareResults, shareWhole } from '../../service/copies.ts'
import { type Flags, JSON_FLAG } from './common-flags.ts'
import { print, printJson } from './terminal.ts'

const REPLACE_FLAG = ['--replace', 'write over the output if it exists'] as const

async function namingTheFlag(work: Promise<void>): Promise<void> {
  try {
    await work
  } catch (error) {
    throw error instanceof FileExistsError ? new InputError(`${error.message} Use --replace.`) : error
  }
}

function describeShare({ removed, remaining }: ShareSummary): string {
  const list = (title: string, lines: string[]): string => [title, ...lines.map((line) => `  - ${line}`)].join('\n')
  return [list('Left out', removed), list('Still in the copy', remaining), SHARING_CAUTION].join('\n\n')
}

async function share(input: string, path: string, flags: Flags): Promise<void> {
  const { resultsOnly, withNotes = false, replace = false, json } = flags
  if (!resultsOnly) {
    if (withNotes) throw new InputError('--with-notes goes with --results-only. A whole copy has the notes anyway.')
    await withProject(ProjectFile.open(input), (project) => shareWhole(project, { path, replace }))
    const told = `Wrote ${path}. It holds every row of the data; --results-only leaves them out.`
    return json ? printJson({ path, resultsOnly: false }) : print(told)
  }
  const summary = await withProject(ProjectFile.open(input), (project) =>
    shareResults(project, { path, replace }, withNotes),
  )
  return json ? printJson({ path, resultsOnly, ...summary }) : print(`Wrote ${path}.\n\n${describeShare(summary)}`)
}

async function merge(files: string[], { out, project, replace = false, json }: Flags): Promise<void> {
  if (out !== undefined && project !== undefined) throw new InputError('Give either --out or --project, not both.')
  const named = out ?? project
  const [path, ...inputs] = named === undefined ? files : [named, ...files]
  if (inputs.length === 0) throw new InputError('Name the new project first, and then the projects to join.')
  const counts = mergeProjects(inputs, { path, replace })
  if (json) return printJson({ path, inputs: inputs.length, ...counts })
  const { datasets, analyses, duplicates } = counts
  const once =
    duplicates > 0 ? ` Left out ${countOf(duplicates, 'copy', 'copies')} of an analysis that it has already.` : ''
  return print(
    `Wrote ${path}, with ${countOf(datasets, 'dataset')} and ${countOf(analyses, 'analysis', 'analyses')} from ${countOf(inputs.length, 'project')}.${once}`,
  )
}

export function addCopyCommands(program: Command): void {
  program
    .command('share')
    .description('write a copy of a project to send to someone')
    .argument('<project>')
    .argument('<out>')
    .option('--results-only', 'leave out the data, the draws and all that tells of single records')
    .option('--with-notes', 'with --results-only, keep your notes')
    .option(...REPLACE_FLAG)
    .option(...JSON_FLAG)
    .action((input: string, path: string, flags: Flags) => namingTheFlag(share(input, path, flags)))

  program
    .command('merge')
    .description('join projects in a new one')
    .usage('[options] <out> <project...>')
    .argument('<project...>', 'the new project, unless a flag names it, and then those to join')
    .option('-o, --out <file>', 'the new project')
    .option('--project <file>', 'the same as --out')
    .option(...REPLACE_FLAG)
    .option(...JSON_FLAG)
    .action((files: string[], flags: Flags) => namingTheFlag(merge(files, flags)))
}
