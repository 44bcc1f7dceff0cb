<!-- The questions that a dataset can answer, the chosen one's options, and Run. -->
<script lang="ts">
  import { tick, untrack } from 'svelte'
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import { MAX_COMPARED } from '../../src-main/contract/comparison.ts'
  import type { Role } from '../../src-main/contract/reading.ts'
  import Callout from '../common/Callout.svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Icon from '../common/Icon.svelte'

  import { comparing } from '../compare/comparing.svelte.ts'
  import { headlineOf } from '../data/kinds.ts'
  import { explorationOf } from '../explore/exploration.svelte.ts'
  import HelpLink from '../help/HelpLink.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import AttachmentPicker from './AttachmentPicker.svelte'
  import BareWindow from './BareWindow.svelte'
  import { Draft } from './draft.svelte.ts'
  import { provideFormData } from './form-data.ts'
  import LackingQuestions from './LackingQuestions.svelte'
  import OptionFields from './OptionFields.svelte'
  import { faultyProperties } from './problems.ts'
  import QuestionList from './QuestionList.svelte'
  import { guessedColumns, leadingOffers, offersFor, openColumns, openRoles } from './questions.ts'
  import RegionUses from './RegionUses.svelte'
  import RoleFields from './RoleFields.svelte'
  import { RUN_FORM } from './run-schema.ts'
  import { schemaForRoles, shownValues, withOptionTitles } from './schema.ts'
  import { WINDOW_FORM } from './window-form.ts'

  /** With no entry, the panel offers the models that need no data. */
  let { entry }: { entry?: DatasetEntry } = $props()
  const facts = $derived(entry?.facts)

  const isBrushed = $derived(entry && explorationOf(workspace.project?.key, entry).isBrushed)
  const draft = new Draft()
  const request = new Request<void>()
  const queuedHere: number[] = []
  let form: HTMLFormElement | undefined = $state()
  let showsAdvanced = $state(false)
  let wasRefused = $state(false)
  /** The analysis that the form holds a copy of. What is run is then compared with it. */
  let originalId = $state<number>()
  const original = $derived(workspace.project?.analyses.find(({ id }) => id === originalId))

  const all = $derived(offersFor(workspace.models, facts))
  const offers = $derived(all.filter(({ lacks }) => !lacks))
  const leading = $derived(leadingOffers(offers, facts))
  const lacking = $derived(all.filter(({ lacks }) => lacks))
  const { model } = $derived(draft)
  const scale = $derived(facts?.timeScale)
  const roles = $derived(model && facts ? openRoles(model, draft.offer?.question) : [])
  const guessed = $derived(facts ? guessedColumns(roles, facts, draft.columns) : {})
  const schema = $derived(schemaForRoles(model?.options ?? {}, (role) => columnsOf(role).length > 0))
  const missingRoles = $derived(
    roles.filter(({ role, required, takesRest }) => required && !takesRest && columnsOf(role).length === 0),
  )
  const missingFiles = $derived(
    (model?.attachments ?? []).filter(({ name, required }) => required && !draft.attachments[name]),
  )
  const faulty = $derived(faultyProperties(schema, draft.options, scale))
  const isRunFaulty = $derived(faultyProperties(RUN_FORM, draft.run).length > 0)
  const isWindowFaulty = $derived(!entry && !draft.polygon && faultyProperties(WINDOW_FORM, draft.rectangle).length > 0)
  const isReady = $derived(
    !isWindowFaulty && missingRoles.length === 0 && missingFiles.length === 0 && faulty.length === 0 && !isRunFaulty,
  )

  provideFormData({
    get entry() {
      return entry
    },
    columnsOf,
  })

  function columnsOf(role: Role): string[] {
    return draft.columns[role] ?? facts?.roles[role] ?? guessed[role] ?? []
  }

  // Project events bring equal copies of the facts and the analysis, which must not undo what is being typed.
  const factsText = $derived(JSON.stringify(facts))
  const analysisId = $derived(workspace.analysis?.id)

  $effect.pre(() => {
    void factsText
    untrack(() => {
      draft.columns = {}
      if (!offers.some(({ question }) => question === draft.offer?.question)) draft.ask(leading[0])
    })
  })

  $effect.pre(() => {
    const finishedJob = workspace.selection?.finishedJob
    // The form may have moved on to the next question while its own job ran.
    if (analysisId === undefined || (finishedJob !== undefined && queuedHere.includes(finishedJob))) return
    untrack(() => {
      const { analysis } = workspace
      originalId = undefined
      if (analysis?.recipe) draft.load(analysis.name, analysis.recipe, offers)
    })
  })

  $effect(() => {
    const wanted = comparing.toCopy
    if (wanted !== undefined) untrack(() => void takeCopy(wanted))
  })

  async function takeCopy(id: number): Promise<void> {
    comparing.toCopy = undefined
    const { name = '', recipe } = workspace.project?.analyses.find((analysis) => analysis.id === id) ?? {}
    if (!recipe || !offers.some((offer) => offer.model.id === recipe.model)) {
      const text =
        'This analysis cannot be duplicated, since its question does not apply to the dataset as it is read now.'
      return void (workspace.message = { level: 'error', text })
    }
    draft.load(name, recipe, offers)
    originalId = id
    await tick()
    const controls = 'input, select, textarea, button'
    const first =
      form?.querySelector<HTMLElement>(`.fields :is(${controls})`) ??
      form?.querySelector<HTMLElement>(`.options :is(${controls})`)
    first?.focus({ preventScroll: true })
    first?.scrollIntoView({ block: 'center' })
  }

  async function pointAtProblem(): Promise<void> {
    showsAdvanced ||= isRunFaulty || faulty.some(({ schema }) => schema.advanced)
    await tick()
    form?.querySelector<HTMLElement>('[aria-invalid="true"], .problem')?.scrollIntoView({ block: 'center' })
    form?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus()
  }

  function run(event: SubmitEvent): void {
    event.preventDefault()
    wasRefused = !isReady
    if (!isReady) return void pointAtProblem()
    if (!model || !workspace.project || request.isBusy) return
    const dataset = entry?.id
    const fit = {
      dataset,
      window: entry ? undefined : draft.window,
      attachments: draft.givenAttachments,
      model: model.id,
      name: workspace.nameForAnalysis(draft.offer?.question.text ?? model.title, dataset),
      options: shownValues(schema, draft.options),
      columns: Object.fromEntries(
        roles
          // An empty list is sent only to do without a column that the dataset has.
          .filter(({ role, takesRest }) =>
            columnsOf(role).length > 0 ? (draft.columns[role] ?? guessed[role]) : !takesRest && facts?.roles[role],
          )
          .map(({ role }) => [role, columnsOf(role)]),
      ),
      run: shownValues(RUN_FORM, draft.run),
    }
    // A further variation joins the comparison in view.
    const earlier = original && (comparing.shown?.includes(original.id) ? comparing.shown : [original.id])
    void request.run(async () => {
      const { job } = await call('fit', fit)
      if (earlier) comparing.showAfter(job, earlier.slice(0, MAX_COMPARED - 1))
      queuedHere.push(job)
      workspace.select({ dataset, job })
    })
  }
</script>

<form bind:this={form} aria-label="Ask a question" onsubmit={run} oninput={() => (request.failure = undefined)}>
  <div class="scroller">
    <h2 class="eyebrow">Ask a question</h2>
    {#if offers.length > 0}
      <QuestionList {offers} {leading} chosen={draft.offer} onChoose={(offer) => draft.ask(offer)} />
    {/if}
    {#if model}
      {#key model}
        <div class="options">
          <div>
            <h3>{model.title}</h3>
            <p class="hint">{model.summary}</p>
          </div>
          <RoleFields
            {roles}
            {guessed}
            columns={facts ? openColumns(facts) : []}
            missing={missingRoles}
            onChange={(role, columns) => draft.setRole(role, columns)}
          />
          {#if !entry}<BareWindow {draft} />{/if}
          {#each model.attachments ?? [] as info (info.name)}
            <AttachmentPicker
              {info}
              problem={missingFiles.includes(info) ? 'This question needs a file here.' : undefined}
              chosen={draft.attachments[info.name]}
              onChange={(chosen) => (draft.attachments = { ...draft.attachments, [info.name]: chosen })}
            />
          {/each}
          <div class="fields">
            <OptionFields
              {schema}
              values={draft.options}
              {scale}
              advanced={false}
              onChange={(options) => draft.setOptions(options, offers)}
            />
          </div>
        </div>
        <Disclosure title="Advanced" bind:open={showsAdvanced}>
          <OptionFields
            {schema}
            values={draft.options}
            {scale}
            advanced
            onChange={(options) => draft.setOptions(options, offers)}
          />
          <div class="run-settings">
            <OptionFields schema={RUN_FORM} values={draft.run} onChange={(values) => (draft.run = values)} />
          </div>
        </Disclosure>
        <Disclosure title="About this method">
          <ul class="bullets">
            {#each model.assumptions as assumption, index (index)}<li>{assumption}</li>{/each}
          </ul>
          <p class="hint">{model.citation}</p>
          <div><HelpLink page="models/{model.id}" /></div>
        </Disclosure>
      {/key}
    {:else if entry && facts?.kind === 'regions'}
      <div class="options"><RegionUses {entry} /></div>
    {:else}
      <p class="options soft">No question applies to this dataset as it is read. See below for what each one needs.</p>
    {/if}
    {#if lacking.length > 0}<LackingQuestions offers={lacking} />{/if}
  </div>

  <footer>
    {#if wasRefused && !isReady}
      <Callout level="error">Correct what is marked first.</Callout>
    {:else if request.failure}
      <Callout level="error">{withOptionTitles(request.failure.message, model?.options ?? {})}</Callout>
    {:else if original}
      <Callout level="info">
        A copy of “{original.name}”. Change an option, then run.
        {#snippet action()}
          <button type="button" class="link" aria-label="Cancel the copy" onclick={() => (originalId = undefined)}>
            Cancel
          </button>
        {/snippet}
      </Callout>
    {:else if facts && isBrushed && model}
      <Callout level="info">
        This runs on all {headlineOf(facts)}. To ask about the selection, keep it as a dataset first.
      </Callout>
    {/if}
    <button class="primary" disabled={!model}>
      <Icon name="play" size={13} />{original ? 'Run and compare' : 'Run'}
    </button>
  </footer>
</form>

<style>
  form {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(290px, 24vw, 380px);
    border-left: 1px solid var(--line);
  }
  h2 {
    padding: var(--space-4) var(--space-4) var(--space-3);
  }
  .scroller {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
  }
  .options {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
    padding: var(--space-3) var(--space-4) var(--space-4);
    border-top: 1px solid var(--line);
  }
  .fields {
    display: contents;
  }
  .run-settings {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3) var(--space-2);
  }
  h3 {
    margin-bottom: 2px;
  }

  footer {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--line);
    --control: 34px;
  }
</style>
