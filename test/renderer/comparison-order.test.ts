import { expect, test } from 'vitest'
import { figuresOf } from '../../src-renderer/compare/order.ts'
import { blockOf } from './samples.ts'

test('a comparison leads with the figures that differ', () => {
  const curve = (title: string, mean: number[]) => blockOf('curve', { x: [1, 1], mean, series: ['A', 'B'] }, { title })
  const maps = (title: string, values: number[]): any => ({
    title,
    panels: values.map((value) => ({ block: blockOf('points', { value: [value] }) })),
  })
  const figures = figuresOf({
    blocks: [curve('same', [1, 1]), curve('moved', [1, 2])],
    panels: [maps('alike', [3, 3]), maps('changed', [3, 4])],
  })
  expect(figures.map(({ title }) => title)).toEqual(['moved', 'changed', 'same', 'alike'])
})
