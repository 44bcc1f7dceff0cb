/** As much of a POSIX shell's syntax as the manual uses, so that `npm test` needs no shell. */

export interface Command {
  words: string[]
  /** The file after `>`. */
  output?: string
}

const TOKEN = /\\\n|#.*|\n|&&|(?:'[^']*'|"[^"]*"|[^\s'"\\])+/g
const unquoted = (word: string) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2')

export function commandsOf(script: string): Command[] {
  const lines: string[][] = [[]]
  for (const [token] of script.matchAll(TOKEN)) {
    if (token === '\n' || token === '&&') lines.push([])
    else if (token !== '\\\n' && !token.startsWith('#')) lines.at(-1)!.push(token)
  }
  return lines
    .filter((line) => line.length > 0)
    .map((line) =>
      line.at(-2) === '>'
        ? { words: line.slice(0, -2).map(unquoted), output: line.at(-1) }
        : { words: line.map(unquoted) },
    )
}

/** The arguments that a command gives to Whenabouts, whether directly, through npm or under GNU parallel. */
export function argumentsOf({ words }: Command): string[] | undefined {
  if (words[0] === 'npm')
    return words[1] === 'start' && words.includes('--') ? words.slice(words.indexOf('--') + 1) : undefined
  const [start, end] = [words.indexOf('whenabouts'), words.indexOf('::::')]
  return start < 0 ? undefined : words.slice(start + 1, end < 0 ? undefined : end)
}

/** These open the window, and so never end by themselves. */
export function opensWindow([first = '-']: string[]): boolean {
  return !/^([a-z]+|--help|--version)$/.test(first)
}
