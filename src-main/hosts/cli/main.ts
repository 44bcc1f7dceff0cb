/** The command line. Exit 0 on a result, 2 on bad input or an open question, 1 on our own fault. */
import { fileURLToPath } from 'node:url'
import { Command, CommanderError } from 'commander'
import { toFailure } from '../../contract/errors.ts'
import { VERSION } from '../../contract/version.ts'
import { installationAt } from '../../service/installation.ts'
import { fit, inspect, models } from './commands.ts'
import { type Flags, JSON_FLAG, WORKERS_FLAG } from './common-flags.ts'
import { addExportCommand } from './export-command.ts'
import { collect, numberOrText } from './flag-values.ts'
import { addProjectCommands } from './project-commands.ts'
import { addReadingFlags, flagOf } from './reading-flags.ts'
import { addResultCommands } from './result-commands.ts'
import { tell } from './terminal.ts'

const installation = import.meta.url.endsWith('.ts')
  ? installationAt(fileURLToPath(new URL('../../..', import.meta.url)), 'sources')
  : installationAt(fileURLToPath(new URL('..', import.meta.url)), 'build')

const program = new Command('whenabouts')
  .description('Bayesian analysis of events in space and time. With no command, opens the application.')
  .version(VERSION)
  .exitOverride()
  .enablePositionalOptions()
  .argument('[file]', 'a project to open, or a data file to import')
  .option('--browser', 'serve the same interface to a browser on this computer')
  .option('--port <n>', 'the port for --browser (default: any free one)', numberOrText)
  .option('--no-open', 'with --browser, print the address without opening it')
  .option('--smoke-test', 'open the desktop window, run an example in it, and exit')
  .option(...WORKERS_FLAG)
  .action(async (file: string | undefined, flags: Flags) => {
    // No other command needs the server.
    const { openWindow } = await import('./open-window.ts')
    await openWindow(installation, file, flags)
  })

program
  .command('models')
  .description('list the models, or describe one')
  .argument('[model]')
  .option(...JSON_FLAG)
  .action(models)

addReadingFlags(program.command('inspect'))
  .description('show how a data file is read')
  .argument('<file>')
  .option(...JSON_FLAG)
  .action((file: string, flags: Flags) => inspect(installation, file, flags))

const fitCommand = program
  .command('fit')
  .description('fit a model to a data file')
  .argument('<model>')
  .argument('[file]')
  .option('--example', "use the model's example in place of a file")
  .option(
    '--set <option=value>',
    'set an option; the value is JSON where it parses as JSON, else text (repeatable)',
    collect,
  )
  .option('--attach <name=file>', 'a further file that the model can use, such as regions (repeatable)', collect)
  .option('--seed <n>', 'seed of the random numbers (default: 1)', numberOrText)
  .option('--chains <n>', 'number of chains (default: 4)', numberOrText)
  .option('--warmup <n>', 'warm-up iterations per chain', numberOrText)
  .option('--draws <n>', 'kept draws per chain (default: run until the chains converge)', numberOrText)
  .option(...WORKERS_FLAG)
  .option('--project <file>', 'save the data and the result in this project, creating it if need be')
  .option('--name <text>', 'the name of the analysis in the project')
  .option('--keep <block>', 'also add a block of simulated records to the project as a dataset')
  .option(...JSON_FLAG)
  .action((model: string, file: string | undefined, flags: Flags) => fit(installation, model, file, flags))
addReadingFlags(fitCommand, 'as')

addResultCommands(program)
addExportCommand(program, installation)
addProjectCommands(program, installation)

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { code, message, setting } = toFailure(error)
  if (code === 'input') {
    tell(setting ? `${message} Use ${flagOf(setting)}.` : message)
    return 2
  }
  tell(`Whenabouts failed, through no fault of the input: ${message}`)
  return 1
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : exitCodeOf(error)),
)

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitCodeOf(error)
})
