<!-- Any number of choices from a list. -->
<script lang="ts" generics="Value">
  interface Props {
    choices: { value: Value; label: string; detail?: string }[]
    chosen: readonly Value[]
    onChange: (chosen: Value[]) => void
  }
  let { choices, chosen, onChange }: Props = $props()

  function toggle(value: Value): void {
    onChange(chosen.includes(value) ? chosen.filter((each) => each !== value) : [...chosen, value])
  }
</script>

<div>
  {#each choices as { value, label, detail } (value)}
    <label title={label}>
      <input type="checkbox" checked={chosen.includes(value)} onchange={() => toggle(value)} />
      <span class="truncate">{label}</span>
      {#if detail}<span class="hint">{detail}</span>{/if}
    </label>
  {:else}
    <p class="hint">Nothing to choose from</p>
  {/each}
</div>

<style>
  div {
    max-height: 176px;
    padding: var(--space-1) 0;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
  label,
  p {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 3px var(--space-2);
  }
  label:hover {
    background: var(--surface-hover);
  }
  .truncate {
    flex: 1;
  }
</style>
