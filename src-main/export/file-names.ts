/** Names for files, from titles that may hold anything. */

/** Most file systems allow 255 bytes, and a letter can take four. */
const MOST_LETTERS = 56
const WINDOWS_DEVICES = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/i

/** Letters and digits of any script are kept, and every run of anything else becomes one hyphen. */
export function fileNameOf(title: string): string {
  const words = title.normalize('NFC').match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['export']
  const name = [...words.join('-')].slice(0, MOST_LETTERS).join('').replace(/-$/, '')
  return WINDOWS_DEVICES.test(name) ? `${name}_` : name
}

/** Gives each path once, numbering those that differ only in case, which many disks cannot tell apart. */
export function pathGiver(): (stem: string, extension: string) => string {
  const taken = new Set<string>()
  return (stem, extension) => {
    let path = `${stem}.${extension}`
    for (let copy = 2; taken.has(path.toLowerCase()); copy++) path = `${stem}-${copy}.${extension}`
    taken.add(path.toLowerCase())
    return path
  }
}
