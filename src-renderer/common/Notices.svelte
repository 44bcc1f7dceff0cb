<!-- What was done to the data, warnings first, each leading to its rows and to the setting that changes it. -->
<script lang="ts">
  import type { Notice } from '../../src-main/contract/notice.ts'
  import type { ReadingSetting } from '../../src-main/contract/reading.ts'
  import Icon from './Icon.svelte'

  interface Props {
    notices: Notice[]
    onShowRows?: (rows: number[]) => void
    onShowSetting?: (setting: ReadingSetting) => void
  }
  let { notices, onShowRows, onShowSetting }: Props = $props()
  const ordered = $derived(notices.toSorted((a, b) => Number(b.level === 'warning') - Number(a.level === 'warning')))
</script>

{#if notices.length > 0}
  <ul aria-label="Notices">
    {#each ordered as { level, text, rows, setting }, index (index)}
      <li class={level}>
        <span class="icon" role="img" aria-label={level === 'warning' ? 'Warning' : 'Note'}><Icon name={level} /></span>
        <p>{text}</p>
        {#if onShowRows && rows?.length}
          <button type="button" class="link" onclick={() => onShowRows(rows)}>
            Show {rows.length === 1 ? 'row' : 'rows'}
          </button>
        {/if}
        {#if onShowSetting && setting}
          <button type="button" class="link" onclick={() => onShowSetting(setting)}>Change</button>
        {/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: var(--space-1);
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
    padding: 6px var(--space-3) 6px var(--space-2);
    border-radius: var(--radius);
    background: var(--page);
  }
  .warning {
    background: var(--warning-wash);
  }
  .icon {
    display: flex;
    padding-top: 1px;
    color: var(--ink-soft);
  }
  .warning .icon {
    color: var(--warning);
  }
  p {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  button {
    flex: none;
    margin-left: var(--space-1);
  }
</style>
