/** Turns a failed zod check into a message that names the value and what is allowed. */
import type { z } from 'zod'
import { InputError } from './errors.ts'

const TYPE_WORDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list such as [1, 2]',
  tuple: 'a list such as [1, 2]',
}

function requirement(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'too_small':
    case 'too_big': {
      const bound = issue.code === 'too_small' ? issue.minimum : issue.maximum
      const [inclusive, strict] = issue.code === 'too_small' ? ['at least', 'more than'] : ['at most', 'less than']
      if (issue.origin === 'array') return `a list of ${inclusive} ${bound} values`
      if (issue.origin === 'string') return `${inclusive} ${bound} characters long`
      return `${issue.inclusive ? inclusive : strict} ${bound}`
    }
    case 'invalid_value':
      return `${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`
    case 'invalid_type':
      return TYPE_WORDS[issue.expected] ?? `of the type ${issue.expected}`
    case 'invalid_union':
      return issue.errors.map((alternative) => requirement(alternative[0])).join(' or ') || 'of a known kind'
    default:
      return `valid (${issue.message})`
  }
}

function describeIssue(issue: z.core.$ZodIssue, schema: z.ZodObject, noun: string): string {
  if (issue.code === 'unrecognized_keys') {
    const known = issue.path.length === 0 ? ` Choose from: ${Object.keys(schema.shape).join(', ')}.` : ''
    return `There is no ${noun} "${[...issue.path, issue.keys[0]].join('.')}".${known}`
  }
  const given = issue.input === undefined ? '' : `, not ${JSON.stringify(issue.input).slice(0, 80)}`
  return `The ${noun} "${issue.path.join('.')}" must be ${requirement(issue)}${given}.`
}

/** `noun` says what the fields are to the user, such as "option". */
export function parseInput<Schema extends z.ZodObject>(schema: Schema, input: unknown, noun: string): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true })
  if (parsed.success) return parsed.data
  throw new InputError(parsed.error.issues.map((issue) => describeIssue(issue, schema, noun)).join(' '))
}
