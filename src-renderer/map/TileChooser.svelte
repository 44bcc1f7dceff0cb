<!-- Tiles stay off until they are asked for, each time. Only the address is remembered. -->
<script lang="ts">
  import { OPEN_STREET_MAP, tileAddressFault } from './tile-address.ts'

  let { address = $bindable() }: { address?: string } = $props()

  const STORAGE_KEY = 'tile-address'
  const id = $props.id()
  let open = $state(false)
  let typed = $state(localStorage.getItem(STORAGE_KEY) ?? OPEN_STREET_MAP)
  const wanted = $derived(typed.trim() || OPEN_STREET_MAP)
  const fault = $derived(tileAddressFault(wanted))

  function show(event: SubmitEvent): void {
    event.preventDefault()
    localStorage.setItem(STORAGE_KEY, wanted)
    address = wanted
    open = false
  }
</script>

{#if address}
  <button type="button" class="toggle" onclick={() => (address = undefined)}>Hide street map</button>
{:else}
  <button type="button" class="toggle" aria-expanded={open} onclick={() => (open = !open)}>Street map…</button>
{/if}
{#if open}
  <form class="popup" aria-label="Street map" onsubmit={show}>
    <p>
      The street map comes from the internet, and asking for it tells its server which area you are studying. Your
      records are not sent.
    </p>
    <label class="hint" for={id}>Tile address</label>
    <input {id} bind:value={typed} placeholder={OPEN_STREET_MAP} aria-invalid={Boolean(fault)} spellcheck="false" />
    {#if fault}<p class="fault" role="alert">{fault}</p>{/if}
    <div>
      <button type="button" onclick={() => (open = false)}>Cancel</button>
      <button class="primary" disabled={Boolean(fault)}>Show street map</button>
    </div>
  </form>
{/if}

<style>
  .toggle {
    --control: 24px;
    padding: 0 var(--space-2);
    color: var(--ink-soft);
    font-size: var(--text-sm);
  }
  form {
    position: absolute;
    top: 28px;
    right: 0;
    display: grid;
    gap: var(--space-1);
    width: 340px;
    padding: var(--space-3);

    font-size: var(--text-sm);
  }
  div {
    display: flex;
    justify-content: end;
    gap: var(--space-2);
    margin-top: var(--space-1);
  }
  .fault {
    color: var(--danger);
  }
  @media print {
    .toggle {
      display: none;
    }
  }
</style>
