<!-- Something that the data cannot decide, with its ready answers after any other way of answering. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Question, Reading } from '../../src-main/contract/reading.ts'
  import Icon from '../common/Icon.svelte'

  interface Props {
    question: Question
    onAnswer: (answer: Reading) => void
    children?: Snippet
  }
  let { question, onAnswer, children }: Props = $props()
</script>

<div class="question" role="group" aria-label={question.text}>
  <Icon name="question" />
  <p>{question.text}</p>
  <div class="answers">
    {@render children?.()}
    {#each question.choices as { label, answer }, index (index)}
      <button type="button" onclick={() => onAnswer(answer)}>{label}</button>
    {/each}
  </div>
</div>

<style>
  .question {
    display: grid;
    flex: none;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-3) var(--space-3) var(--space-3) var(--space-2);
    border: 1px solid var(--accent);
    border-radius: var(--radius);
    background: var(--accent-wash);
  }
  .question > :global(svg) {
    margin-top: 1px;
    color: var(--accent);
  }
  p {
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  .answers {
    display: flex;
    flex-wrap: wrap;
    grid-column: 2;
    align-items: flex-start;
    gap: var(--space-2);
  }
  button {
    padding-block: var(--space-1);
    text-align: left;
    overflow-wrap: anywhere;
  }
</style>
