/** Choosing among the sheets of a workbook or the layers of an archive. */
import { InputError } from '../../contract/errors.ts'
import type { Question } from '../../contract/reading.ts'
import { listOfNames, MOST_CHOICES } from '../../contract/wording.ts'

type Setting = 'sheet' | 'layer'

/** By its exact name, or else without regard to case and outer spaces. */
export function findChosen<Item extends { name: string }>(items: Item[], chosen: string, setting: Setting): Item {
  const loose = (name: string): string => name.normalize().trim().toLowerCase()
  const item = items.find(({ name }) => name === chosen) ?? items.find(({ name }) => loose(name) === loose(chosen))
  if (item) return item
  const names = listOfNames(
    items.map(({ name }) => name),
    MOST_CHOICES,
  )
  throw new InputError(`There is no ${setting} named "${chosen}". The file has ${names}.`, setting)
}

export function whichOne(names: string[], setting: Setting): Question {
  return {
    setting,
    text: `There are ${names.length} ${setting}s with data: ${listOfNames(names, MOST_CHOICES)}. Which ${setting} should be read?`,
    choices: names.map((name) => ({ label: name, answer: { [setting]: name } })),
  }
}
