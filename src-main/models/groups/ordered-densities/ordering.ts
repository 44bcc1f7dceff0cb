/** The order as a tree over the groups, from the options and one or two factors. */
import { InputError } from '../../../contract/errors.ts'
import { numberOfLevel } from '../../../contract/levels.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, listOfNames } from '../../../contract/wording.ts'
import { type Categories, chosenCategory, inOrder } from '../../categories.ts'
import type { OrderedDensitiesOptions } from './options.ts'

/** A path through the tree is kept as the bits of one integer. */
const MAX_GROUPS = 30

/** The response can only rise (sign 1) or only fall (-1) from one group to another. */
export interface Step {
  from: number
  to: number
  sign: number
}

/** Group 0 is the root, and step e leads to group e + 1 from an earlier one. */
export interface Ordering {
  groups: Categories
  steps: Step[]
  notices: Notice[]
}

const signOf = (direction: OrderedDensitiesOptions['direction']): number => (direction === 'increasing' ? 1 : -1)

/** For each group, bit e is set when step e lies between it and the root. */
export function pathsOf(steps: Step[]): number[] {
  const paths = [0]
  steps.forEach(({ from, to }, step) => (paths[to] = paths[from] | (1 << step)))
  return paths
}

function checkCount({ name, levels }: Pick<Categories, 'name' | 'levels'>): void {
  if (levels.length <= MAX_GROUPS) return
  throw new InputError(
    `"${name}" makes ${formatCount(levels.length)} groups, and this analysis takes at most ${MAX_GROUPS}. Join neighbouring groups, or choose another column.`,
    'columns',
  )
}

/** Only these categories, in this order. */
function rearranged({ name, levels, codes }: Categories, kept: number[]): Categories {
  return { name, levels: kept.map((code) => levels[code]), codes: codes.map((code) => kept.indexOf(code)) }
}

function orderedFactor(given: Categories, order: string[] | undefined, option: string, notices: Notice[]): Categories {
  checkCount(given)
  if (given.levels.length < 2) {
    throw new InputError(
      `Every row used has ${listOfNames(given.levels)} in "${given.name}", so there are no groups to compare. Choose another column.`,
      'columns',
    )
  }
  const factor = inOrder(given, order, option)
  const present = [...new Set(factor.codes)].sort((a, b) => a - b)
  const absent = factor.levels.filter((_, code) => !present.includes(code))
  if (absent.length > 0) {
    notices.push({
      level: 'warning',
      text: `No row used has ${listOfNames(absent)} in "${given.name}", so the order goes straight from the value before to the value after.`,
    })
  }
  return rearranged(factor, present)
}

function withControlFirst(
  given: Categories,
  { control, order }: OrderedDensitiesOptions,
  notices: Notice[],
): Categories {
  if (control === undefined && !order && given.levels.some((level) => !Number.isFinite(numberOfLevel(level)))) {
    throw new InputError(`Name the control group with the option "control". Choose from ${listOfNames(given.levels)}.`)
  }
  const factor = orderedFactor(given, order ?? given.levels, 'order', notices)
  const first = control === undefined ? 0 : chosenCategory(factor, control, 'control')
  return rearranged(factor, [first, ...[...factor.levels.keys()].filter((code) => code !== first)])
}

function oneFactor(given: Categories, options: OrderedDensitiesOptions): Ordering {
  const { shape, control, turningPoint } = options
  if (control !== undefined && shape !== 'tree') {
    throw new InputError('The option "control" needs the option "shape" to be "tree". Set that, or clear the control.')
  }
  if ((turningPoint !== undefined) !== (shape === 'umbrella')) {
    throw new InputError(
      shape === 'umbrella'
        ? `Name the group at which the response turns with the option "turningPoint". Choose from ${listOfNames(given.levels)}.`
        : 'The option "turningPoint" needs the option "shape" to be "umbrella". Set that, or clear the turning point.',
    )
  }
  const notices: Notice[] = []
  const groups =
    shape === 'tree' ? withControlFirst(given, options, notices) : orderedFactor(given, options.order, 'order', notices)
  const turn = turningPoint === undefined ? Infinity : chosenCategory(groups, turningPoint, 'turningPoint')
  const steps = groups.levels.slice(1).map((_, step) => ({
    from: shape === 'tree' ? 0 : step,
    to: step + 1,
    sign: signOf(options.direction) * (step < turn ? 1 : -1),
  }))
  return { groups, steps, notices }
}

/** The comb of the paper's section 6: the first order at the start of the second factor, and a chain from each group. */
function twoFactors(spine: Ordering, given: Categories, options: OrderedDensitiesOptions): Ordering {
  const first = spine.groups
  const notices = [...spine.notices]
  const second = orderedFactor(given, options.secondOrder, 'secondOrder', notices)
  const width = first.levels.length
  const pairs: Categories = {
    name: `${first.name} and ${second.name}`,
    levels: second.levels.flatMap((later) => first.levels.map((level) => `${level}, ${later}`)),
    codes: first.codes.map((code, record) => second.codes[record] * width + code),
  }
  const present = new Set(pairs.codes)
  const start = `"${second.name}" is "${second.levels[0]}"`
  const lacking = first.levels.filter((_, code) => !present.has(code))
  if (lacking.length > 0) {
    throw new InputError(
      `The order of "${first.name}" is assumed where ${start}, and no row there has ${listOfNames(lacking)}. Leave out the rows of those groups, or swap the two factors.`,
    )
  }
  const kept = [...first.levels.keys()]
  const steps = [...spine.steps]
  for (let group = 0; group < width; group++) {
    for (let code = width + group, from = group; code < pairs.levels.length; code += width) {
      if (!present.has(code)) continue
      steps.push({ from, to: kept.length, sign: signOf(options.secondDirection) })
      from = kept.push(code) - 1
    }
  }
  const groups = rearranged(pairs, kept)
  checkCount(groups)
  const absent = pairs.levels.filter((_, code) => !present.has(code))
  if (absent.length > 0)
    notices.push({ level: 'info', text: `No row has ${listOfNames(absent)}, so the order skips over it.` })
  notices.push({
    level: 'info',
    text: `The order of "${first.name}" is assumed only where ${start}, and that of "${second.name}" within each group. This method cannot impose both orders everywhere.`,
  })
  return { groups, steps, notices }
}

export function orderingOf(
  first: Categories,
  second: Categories | undefined,
  options: OrderedDensitiesOptions,
): Ordering {
  if (second) return twoFactors(oneFactor(first, options), second, options)
  if (!options.secondOrder) return oneFactor(first, options)
  throw new InputError(
    'The option "secondOrder" needs a column for the second factor. Choose one, or clear it.',
    'columns',
  )
}
