/** The real definitions of the commands, with actions that only report what they were given. */
import { Command } from 'commander'
import { vi } from 'vitest'

// The entry point builds the program and at once parses the process's own arguments.
const parse = vi.spyOn(Command.prototype, 'parseAsync').mockResolvedValue(new Command())
await import('../../src-main/hosts/cli/main.ts')
export const program = parse.mock.contexts[0] as Command
parse.mockRestore()

export const COMMANDS = [program, ...program.commands]

export const flagsOf = ({ options }: Command) => options.flatMap(({ long }) => long ?? [])

/** Throws on an unknown command or flag, a missing value or a wrong number of arguments. */
export function parseArguments(args: string[]) {
  let parsed!: { name: string; operands: string[]; flags: Record<string, any> }
  for (const command of COMMANDS) {
    command.configureOutput({ writeErr() {} })
    command.action(() => void (parsed = { name: command.name(), operands: command.args, flags: command.opts() }))
  }
  program.parse(args, { from: 'user' })
  return parsed
}
