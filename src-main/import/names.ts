/** Comparing names and words whatever their case, accents and punctuation. */

/** Lower case, without accents. */
export function fold(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/ł/g, 'l')
    .replace(/ø/g, 'o')
    .replace(/ß/g, 'ss')
}

/** `start_calBP` gives start, cal and bp. */
export function wordsOf(name: string): string[] {
  return fold(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/\p{L}+|\d+/gu) ?? []
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const current = [i]
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1))
    }
    previous = current
  }
  return previous[b.length]
}

/** The name that was most likely meant, if any is close. */
export function nearestName(wanted: string, names: readonly string[]): string | undefined {
  const plain = (name: string): string => wordsOf(name.slice(0, 100)).join('')
  const target = plain(wanted)
  let nearest: string | undefined
  let least = Math.floor(target.length / 3) + 1
  for (const name of names) {
    const distance = editDistance(target, plain(name))
    if (distance < least) [nearest, least] = [name, distance]
  }
  return nearest
}
