import { z } from 'zod'
import { InputError } from '../../src-main/contract/errors.ts'
import { defineModel } from '../../src-main/models/model.ts'
import { drawNormal } from '../../src-main/numerics/random.ts'

/** An autoregression with a standard normal target, which can be told to mix slowly or to fail in each way. */
export const toyModel = defineModel({
  id: 'toy',
  title: 'Toy',
  questions: [{ text: 'Does the machinery work?' }],
  summary: '',
  assumptions: [],
  citation: '',
  data: 'intervals',
  roles: [],
  example: { title: '', description: '', file: '', simulated: true, credit: '' },
  options: z.strictObject({
    memory: z.number().min(0).max(1).default(0),
    snapshotSize: z.int().default(1),
    /** Milliseconds that each step takes. */
    delay: z.number().default(0),
    fault: z.enum(['refuse', 'throw', 'exit', 'hang', 'nan', 'bad-result', 'hidden-drift']).optional(),
  }),
  prepare(data, options) {
    if (options.fault === 'refuse') throw new InputError('The toy refuses.', 'zone')
    return { options, used: data.rowNumbers.length, notices: [] }
  },
  tasks: () => Array.from({ length: 5 }, () => (rng: () => number) => rng()),
  sampler: ({ options: { memory, snapshotSize, delay, fault } }) => ({
    quantities: [{ name: 'x', label: 'The value' }],
    warmup: 100,
    draws: 1000,
    init(rng) {
      let x = drawNormal(rng)
      let steps = 0
      return {
        step() {
          if (delay > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay)
          if (++steps === 500) {
            if (fault === 'throw') throw new Error('The toy broke.')
            if (fault === 'exit') process.exit(3)
            if (fault === 'nan') x = NaN
            while (fault === 'hang') x++
          }
          x = memory * x + Math.sqrt(1 - memory ** 2) * drawNormal(rng)
        },
        record: (values) => void (values[0] = x),
        snapshot: () => new Float64Array(snapshotSize).fill(steps),
      }
    },
  }),
  summarise: ({ options }, { draws, answers }) => ({
    findings: [],
    estimates: {
      x: draws!.estimate('x', 0.95),
      ...(options.fault === 'hidden-drift' && {
        drift: draws!.estimateOf(
          draws!.column('x').map((x, i) => x + i),
          0.95,
        ),
      }),
    },
    blocks: [
      { id: 'answers', title: '', kind: 'table', columns: { value: options.fault === 'bad-result' ? [NaN] : answers } },
      { id: 'snapshots', title: '', kind: 'table', columns: { step: draws!.snapshots.map(([step]) => step) } },
      { id: 'count', title: '', kind: 'bars', columns: { x: ['draws'], value: [draws!.count] } },
    ],
  }),
})
