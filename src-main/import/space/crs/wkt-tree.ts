/** The bracketed text in which coordinate systems are written, as a tree. */
import { InputError } from '../../../contract/errors.ts'

export interface WktNode {
  /** In capitals. */
  keyword: string
  /** The names, numbers and bare words directly inside the brackets, as text. */
  values: string[]
  children: WktNode[]
}

const TOKEN = /[\s,]*(?:(\w+)\s*[[(]|([\])])|"([^"]*(?:""[^"]*)*)"|([\w.:+-]+))/y
const MAX_DEPTH = 20

/** The first whole node. What follows it, such as Esri's vertical system, is left unread. */
export function parseWktTree(text: string): WktNode {
  const open: WktNode[] = []
  TOKEN.lastIndex = 0
  for (let token = TOKEN.exec(text); token && open.length < MAX_DEPTH; token = TOKEN.exec(text)) {
    const [, keyword, closing, quoted, bare] = token
    const parent = open.at(-1)
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] }
      parent?.children.push(node)
      open.push(node)
    } else if (!parent) break
    else if (!closing) parent.values.push(quoted ?? bare)
    else if (open.length === 1) return parent
    else open.pop()
  }
  throw new InputError('Its text is cut short, or is not that of a coordinate system.', 'crs')
}

export function childOf(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return node?.children.find((child) => keyword.test(child.keyword))
}

/** The node itself or its first descendant with the keyword, depth first. */
export function findNode(node: WktNode, keyword: RegExp): WktNode | undefined {
  if (keyword.test(node.keyword)) return node
  return node.children.map((child) => findNode(child, keyword)).find((found) => found !== undefined)
}
