import { examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'

export const TINY_PRIOR = { shorterLived: 'one', a0: 2, b0: 4, alpha: 3, at: [1, 2, 3] }

export function twoGroups(one: string, two: string, scale = 1) {
  const lines = (times: string, name: string) =>
    times.split(' ').map((time) => `${parseFloat(time) * scale},${Number(!time.endsWith('+'))},${name}`)
  return survivalOf('time,event,group', ...lines(two, 'two'), ...lines(one, 'one'))
}

export function tiny(scale = 1) {
  return twoGroups('0.4 0.8 1.7+ 2.5 3+ 3+', '0.6 1.2 1.4 1.9+ 2.6 3+', scale)
}

/** Simulated: evenly spaced quantiles of two exponential laws, censored at time 2. "high" has twice the risk of "low". */
export function quantileLines(each: number): string[] {
  return Object.entries({ high: 1, low: 0.5 }).flatMap(([name, rate]) =>
    Array.from({ length: each }, (_, i) => {
      const time = -Math.log((i + 0.5) / each) / rate
      return `${Math.min(2, time)},${Number(time < 2)},${name}`
    }),
  )
}

export const MELANOMA_TIMES = [0.2, 0.4, 0.6].map((share) => share * 15.23614)
export const PAPER_PRIOR = { shorterLived: 'over5', cells: 100, a0: 5, b0: 38.1, alpha: 15, at: MELANOMA_TIMES }

export function melanoma() {
  return readSurvival(
    examplePath('melanoma.csv'),
    { time: ['years'], event: ['died_melanoma'], group: ['thickness_group'] },
    { where: [{ column: 'thickness_group', values: ['over5', '2to5'] }] },
  )
}
