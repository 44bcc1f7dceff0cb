/** Tidy columns from rows, and the names under which several curves report. */
export { columnsFrom, type Row } from '../../columns.ts'

/** `median`, `median[placebo]` or `survival[365, placebo]`. Empty qualifiers are passed over. */
export function estimateName(name: string, ...qualifiers: (string | number)[]): string {
  const given = qualifiers.filter((qualifier) => qualifier !== '')
  return given.length === 0 ? name : `${name}[${given.join(', ')}]`
}

/** "Median, placebo" */
export function labelFor(label: string, curve: string): string {
  return curve ? `${label}, ${curve}` : label
}
