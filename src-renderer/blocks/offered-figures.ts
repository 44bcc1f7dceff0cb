/** How what stands inside a figure's frame tells it what there is to export. */
import { getContext, setContext } from 'svelte'
import type { Figure } from '../../src-main/contract/calls/export.ts'

/** Gives the way to withdraw the offer, which suits an effect. */
type Offer = (figure: Figure) => () => void

const KEY = Symbol('offered figures')

export function acceptOffers(offer: Offer): void {
  setContext(KEY, offer)
}

export function figureOffer(): Offer | undefined {
  return getContext(KEY)
}
