/** Whether the help is open, and the pages visited in it. This is all of the help that loads with the window. */
import { INDEX, type Place } from './place.ts'

interface Visit extends Place {
  /** Where the reader left it. */
  scrollTop?: number
}

class Help {
  isOpen = $state(false)
  visits: Visit[] = $state.raw([{ path: INDEX }])
  readonly current = $derived(this.visits[this.visits.length - 1])

  go(place: Place): void {
    const isRepeat = place.path === this.current.path && place.anchor === this.current.anchor
    this.visits = [...(isRepeat ? this.visits.slice(0, -1) : this.visits), { ...place }]
  }

  back(): void {
    if (this.visits.length > 1) this.visits = this.visits.slice(0, -1)
  }
}

export const help = new Help()

/** Opens a page of docs/, such as "models/step-hazard" or "reading-files#survival", or else where the reader left off. */
export function openHelp(page?: string): void {
  if (page) {
    const [name, anchor] = page.split('#')
    help.go({ path: `docs/${name}.md`, anchor })
  }
  help.isOpen = true
}
