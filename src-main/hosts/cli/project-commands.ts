/** Commands that change project files. */
import type { Command } from 'commander'
import { InputError } from '../../contract/errors.ts'
import { rerunProject } from '../../service/batch-project.ts'
import type { Installation } from '../../service/installation.ts'
import { type Flags, JSON_FLAG, numberFlags, withEngine, WORKERS_FLAG } from './common-flags.ts'
import { describeProject } from './describe.ts'
import { numberOrText } from './flag-values.ts'
import { tellProblems } from './result-commands.ts'
import { print, printJson } from './terminal.ts'

async function rerun(installation: Installation, path: string, flags: Flags): Promise<void> {
  const request = { path, analysis: numberFlags(flags).analysis, save: flags.save ?? false }
  const contents = await withEngine(installation, flags, (engine, control) => rerunProject(engine, request, control))
  const remark = (index: number): string =>
    contents.reproduced[index]
      ? 'The stored numbers are reproduced exactly.'
      : 'The numbers DIFFER from the stored ones.'
  await (flags.json ? printJson(contents) : print(describeProject(contents, remark)))
  tellProblems(contents)
  if (contents.analyses.some(({ problem }) => problem)) throw new InputError('Not every analysis could be run again.')
}

export function addProjectCommands(program: Command, installation: Installation): void {
  program
    .command('rerun')
    .description("fit a project's analyses again, and say whether the numbers are the same")
    .argument('<project>')
    .option('--analysis <id>', 'only this one', numberOrText)
    .option('--save', 'replace the stored results')
    .option(...WORKERS_FLAG)
    .option(...JSON_FLAG)
    .action((path: string, flags: Flags) => rerun(installation, path, flags))
}
