/** A model's option schema put to use: validation with plain messages, and the description that hosts are given. */
import { z } from 'zod'
import type { ModelInfo } from '../contract/analysis.ts'
import { parseInput } from '../contract/validation.ts'
import type { Model } from './model.ts'

export function parseOptions(model: Model, options: Record<string, unknown>): Record<string, unknown> {
  return parseInput(model.options, options, 'option')
}

/** The first question whose options the example sets, or else that it does not contradict. */
export function questionOfExample({ questions, example }: Model): string {
  const agrees = ([name, value]: [string, unknown]): boolean => (example.options?.[name] ?? value) === value
  const possible = questions.filter(({ options = {} }) => Object.entries(options).every(agrees))
  const asked = possible.find(({ options = {} }) =>
    Object.keys(options).some((name) => example.options?.[name] !== undefined),
  )
  return (asked ?? possible.at(0) ?? questions[0]).text
}

export function describeModel(model: Model): ModelInfo {
  const { id, title, questions, summary, assumptions, citation, data, dataOptional, roles, attachments = [] } = model
  const { description, file, simulated, credit } = model.example
  return {
    ...{ id, title, question: questions[0].text, questions, summary, assumptions, citation },
    ...{ data, dataOptional, roles, attachments },
    options: z.toJSONSchema(model.options, { io: 'input' }),
    example: { title: model.example.title, description, file, simulated, credit, question: questionOfExample(model) },
  }
}
