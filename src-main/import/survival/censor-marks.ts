/** Times that carry their own censoring, such as 7+, >24 or <3. */

export function splitCensorMark(text: string): { number: string; mark?: 'left' | 'right' } {
  const last = text[text.length - 1]
  if (text.length > 1 && (last === '+' || last === '*')) return { number: text.slice(0, -1).trim(), mark: 'right' }
  const bound = text.length > 1 && /^[<>≤≥]=?(?=.)/.exec(text)
  if (!bound) return { number: text }
  return { number: text.slice(bound[0].length).trim(), mark: '<≤'.includes(text[0]) ? 'left' : 'right' }
}
