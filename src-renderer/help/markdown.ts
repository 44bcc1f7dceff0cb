/** A page of Markdown as sections of tokens, with the anchors that it has on GitHub. */
import { marked, type MarkedToken, type Token, type Tokens } from 'marked'

/** A heading, and what follows it up to the next heading of any depth. */
export interface Section {
  heading: string
  anchor: string
  depth: number
  /** The heading's own token comes first. */
  tokens: Token[]
}

/** The words of some tokens, without their markup. */
export function textOf(tokens: Token[]): string {
  const ofCells = (cells: Tokens.TableCell[]): string => cells.map((cell) => textOf(cell.tokens)).join(' · ')
  const ofToken = (token: MarkedToken): string => {
    if (token.type === 'table') return `${token.rows.map(ofCells).join(' ')} `
    if (token.type === 'list') return token.items.map((item) => `${textOf(item.tokens)} `).join('')
    if (token.type === 'html') return ''
    if ('tokens' in token && token.tokens) return textOf(token.tokens)
    return 'text' in token ? token.text : ' '
  }
  return (tokens as MarkedToken[]).map(ofToken).join('')
}

export function sectionsOf(markdown: string): Section[] {
  const sections: Section[] = []
  const uses = new Map<string, number>()
  for (const token of marked.lexer(markdown) as MarkedToken[]) {
    if (token.type === 'heading') {
      const heading = textOf(token.tokens)
      const slug = heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-')
      const earlier = uses.get(slug) ?? 0
      uses.set(slug, earlier + 1)
      sections.push({ heading, anchor: earlier ? `${slug}-${earlier}` : slug, depth: token.depth, tokens: [] })
    }
    sections.at(-1)?.tokens.push(token)
  }
  return sections
}

export function tokensOfType<Type extends MarkedToken['type']>(
  tokens: Token[],
  type: Type,
): Extract<MarkedToken, { type: Type }>[] {
  const found: Token[] = []
  void marked.walkTokens(tokens, (token) => void (token.type === type && found.push(token)))
  return found as Extract<MarkedToken, { type: Type }>[]
}
