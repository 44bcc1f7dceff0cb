<!-- Stands in the place of a figure that has nothing to show, or has failed. -->
<script lang="ts">
  let { text, error }: { text: string; error?: unknown } = $props()
</script>

<p class="soft" role={error ? 'alert' : undefined}>{text} {error instanceof Error ? error.message : ''}</p>

<style>
  p {
    display: grid;
    place-content: center;
    width: 100%;
    height: 100%;
    padding: var(--space-4);
    text-align: center;
  }
</style>
