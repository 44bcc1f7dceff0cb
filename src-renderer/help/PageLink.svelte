<script lang="ts">
  import type { Snippet } from 'svelte'
  import { help } from './help.svelte.ts'
  import type { Place } from './place.ts'

  let { to, isCurrent = false, children }: { to: Place; isCurrent?: boolean; children: Snippet } = $props()

  function follow(event: MouseEvent): void {
    event.preventDefault()
    help.go({ path: to.path, anchor: to.anchor })
  }
</script>

<a href="#{to.path}" aria-current={isCurrent ? 'page' : undefined} onclick={follow}>{@render children()}</a>
