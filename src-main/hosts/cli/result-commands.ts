/** Commands that read a project's stored results. */
import type { Command } from 'commander'
import { type ProjectContents, showProject } from '../../service/batch-project.ts'
import { type Flags, JSON_FLAG } from './common-flags.ts'
import { describeProject } from './describe.ts'
import { print, printJson, tell } from './terminal.ts'

export function tellProblems({ analyses }: ProjectContents): void {
  for (const { id, problem } of analyses) if (problem) tell(`Analysis ${id}: ${problem}`)
}

async function show(path: string, { json }: Flags): Promise<void> {
  const contents = await showProject(path)
  await (json ? printJson(contents) : print(describeProject(contents)))
  tellProblems(contents)
}

export function addResultCommands(program: Command): void {
  program
    .command('show')
    .description("print a project's datasets and stored results")
    .argument('<project>')
    .option(...JSON_FLAG)
    .action(show)
}
