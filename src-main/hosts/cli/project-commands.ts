/** Commands that change project files. */
import type { Command } from 'commander'
import { InputError } from '../../contract/errors.ts'
import { rerunProject } from '../../service/batch-project.ts'
import type { Installation } from '../../service/installation.ts'
import { type Flags, JSON_FLAG, numberFlags, withEngine, WORKERS_FLAG } from './common-flags.ts'
import { addCopyCommands } from './copy-commands.ts'
import { describeProject } from './describe.ts'
import { addEditCommands } from './edit-commands.ts'
import { numberOrText } from './flag-values.ts'
import { tellProblems } from './result-commands.ts'
import { print, printJson, tell } from './terminal.ts'

async function rerun(installation: Installation, path: string, flags: Flags): Promise<void> {
  const { save = false, update } = flags
  const request = { path, analysis: numberFlags(flags).analysis, save, update }
  const contents = await withEngine(installation, flags, (engine, control) => rerunProject(engine, request, control))
  const remark = (index: number): string => {
    if (update) return `Fitted to the dataset as it is read now.${save ? '' : ' Add --save to keep this result.'}`
    return contents.reproduced[index]
      ? 'The stored numbers are reproduced exactly.'
      : 'The numbers DIFFER from the stored ones.'
  }
  await (flags.json ? printJson(contents) : print(describeProject(contents, remark)))
  tellProblems(contents)
  if (update && contents.analyses.length === 0) tell('No analysis is out of date.')
  if (contents.unsaved) throw new InputError(contents.unsaved.join('\n'))
  if (contents.analyses.some(({ problem }) => problem)) throw new InputError('Not every analysis could be run again.')
}

export function addProjectCommands(program: Command, installation: Installation): void {
  program
    .command('rerun')
    .description("fit a project's analyses again, and say whether the numbers are the same")
    .argument('<project>')
    .option('--analysis <id>', 'only this one', numberOrText)
    .option('--save', 'replace the stored results')
    .option('--update', 'fit those that are out of date to their datasets as those are read now')
    .option(...WORKERS_FLAG)
    .option(...JSON_FLAG)
    .action((path: string, flags: Flags) => rerun(installation, path, flags))
  addEditCommands(program)
  addCopyCommands(program)
}
