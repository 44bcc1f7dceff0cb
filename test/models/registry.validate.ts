import { expect, test } from 'vitest'
import { MODELS } from '../../src-main/models/registry.ts'
import { exampleRunner } from '../support/examples.ts'

const { fitExample } = exampleRunner()

test.each(MODELS.map((model) => [model.id, model] as const))(
  '%s converges with its defaults on its example',
  async (_, model) => {
    const { status, verdict } = (await fitExample(model)).result.convergence
    expect(status, verdict).not.toBe('unconverged')
  },
)
