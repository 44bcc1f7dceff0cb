/** Where edges cross or touch, decided with exact orientation tests. */
import { orient2d } from 'robust-predicates'
import { Edges } from './edges.ts'
import type { Position, Ring } from './rings.ts'

export interface Contact {
  at: Position
  /** The edges pass through each other, as opposed to meeting at an end of one of them. */
  isCrossing: boolean
}

/** How two edges whose boxes overlap meet, if they do. */
export function contactOf(edges: Edges, e: number, f: number): Contact | undefined {
  const { ax, ay, bx, by } = edges
  const sideOfA = orient2d(ax[f], ay[f], bx[f], by[f], ax[e], ay[e])
  const sideOfB = orient2d(ax[f], ay[f], bx[f], by[f], bx[e], by[e])
  const sidesOfE = Math.sign(sideOfA) * Math.sign(sideOfB)
  if (sidesOfE > 0) return undefined
  const sidesOfF =
    Math.sign(orient2d(ax[e], ay[e], bx[e], by[e], ax[f], ay[f])) *
    Math.sign(orient2d(ax[e], ay[e], bx[e], by[e], bx[f], by[f]))
  if (sidesOfF > 0) return undefined
  const share = sideOfA === sideOfB ? 0 : sideOfA / (sideOfA - sideOfB)
  return {
    at: [ax[e] + share * (bx[e] - ax[e]), ay[e] + share * (by[e] - ay[e])],
    isCrossing: sidesOfE < 0 && sidesOfF < 0,
  }
}

/**
 * A place where rings meet themselves or each other, apart from the vertex that consecutive edges share:
 * a crossing if there is one, else a touch. No ring may repeat a vertex straight away.
 */
export function findContact(rings: readonly Ring[]): Contact | undefined {
  const edges = new Edges(rings)
  let found: Contact | undefined
  const visit = (edge: number, other: number): void => {
    const ring = edges.ring[edge]
    const areConsecutive = ring === edges.ring[other] && (other - edge === 1 || other - edge === rings[ring].length - 2)
    if (areConsecutive || found?.isCrossing) return
    const contact = contactOf(edges, edge, other)
    if (contact && (!found || contact.isCrossing)) found = contact
  }
  for (let edge = 0; edge < edges.count && !found?.isCrossing; edge++) edges.forEachLaterNear(edge, 0, visit)
  return found
}
