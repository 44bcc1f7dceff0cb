/** Commands that read a project's stored results. */
import type { Command } from 'commander'
import { InputError } from '../../contract/errors.ts'
import { ProjectFile } from '../../project/project-file.ts'
import { type ProjectContents, showProject, withProject } from '../../service/batch-project.ts'
import { compareStored } from '../../service/comparison/stored.ts'
import { type Flags, JSON_FLAG } from './common-flags.ts'
import { describeComparison, describeProject } from './describe.ts'
import { collect } from './flag-values.ts'
import { print, printJson, tell } from './terminal.ts'

export function tellProblems({ analyses }: ProjectContents): void {
  for (const { id, problem } of analyses) if (problem) tell(`Analysis ${id}: ${problem}`)
}

async function show(path: string, { json }: Flags): Promise<void> {
  const contents = await showProject(path)
  await (json ? printJson(contents) : print(describeProject(contents)))
  tellProblems(contents)
}

function idOf(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw new InputError(`--analysis needs the number of an analysis, as "whenabouts show" lists them, not "${text}".`)
}

async function compare(path: string, { json, analysis }: Flags & { analysis?: string[] }): Promise<void> {
  const ids = analysis?.map(idOf)
  const comparison = await withProject(ProjectFile.open(path), (project) => compareStored(project, ids))
  await (json ? printJson(comparison) : print(describeComparison(comparison)))
}

export function addResultCommands(program: Command): void {
  program
    .command('show')
    .description("print a project's datasets and stored results")
    .argument('<project>')
    .option(...JSON_FLAG)
    .action(show)

  program
    .command('compare')
    .description("set a project's analyses side by side, and rank survival fits by leave-one-out")
    .argument('<project>')
    .option('--analysis <id>', 'one to compare; repeat it, with the baseline first (default: all)', collect)
    .option(...JSON_FLAG)
    .action(compare)
}
