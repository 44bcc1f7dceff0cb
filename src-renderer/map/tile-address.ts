export const OPEN_STREET_MAP = 'https://tile.openstreetmap.org/{z}/{x}/{y}.png'

/** Why an address cannot serve tiles, if it cannot. */
export function tileAddressFault(address: string): string | undefined {
  const filled = address.replace(/\{(?:[zxysr]|-y)\}/g, '0')
  if (!address.startsWith('https://') || !URL.canParse(filled))
    return 'The address must start with https:// and name a server.'
  if (![/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(address)))
    return 'The address must contain {z}, {x} and {y}.'
  return /[{}]/.test(filled) ? 'Replace any other part in braces, such as a key, with its value.' : undefined
}

export function tileCredit(address: string): string {
  return address === OPEN_STREET_MAP
    ? '© OpenStreetMap contributors (openstreetmap.org/copyright)'
    : `Tiles from ${new URL(address.replace('{s}.', '')).hostname}`
}
