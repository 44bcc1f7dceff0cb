/** The analysis that the form describes, before it is run. */
import type { Attachments, ModelInfo, Recipe } from '../../src-main/contract/analysis.ts'
import type { Role, RoleColumns, WindowChoice } from '../../src-main/contract/reading.ts'
import { type Offer, offerAskedBy, openRoles } from './questions.ts'
import { RUN_FORM } from './run-schema.ts'
import { defaultsOf, type Options, shownValues } from './schema.ts'
import { type Bounds, UNIT_SQUARE } from './window-form.ts'

export class Draft {
  model = $state.raw<ModelInfo>()
  /** Absent when the options ask none of the model's questions. */
  offer = $state.raw<Offer>()
  options = $state.raw<Options>({})
  run = $state.raw<Options>(defaultsOf(RUN_FORM))
  columns = $state.raw<RoleColumns>({})

  attachments = $state.raw<Partial<Attachments>>({})
  /** With no data, the study window is the polygon if there is one, and else the rectangle. */
  polygon = $state.raw<Extract<WindowChoice, { kind: 'polygon' }>>()
  rectangle = $state.raw<Options>({ bounds: UNIT_SQUARE })

  window: WindowChoice = $derived(this.polygon ?? { kind: 'rectangle', bounds: this.rectangle.bounds as Bounds })

  /** Those that the model declares and that have a file. */
  get givenAttachments(): Attachments | undefined {
    const given = (this.model?.attachments ?? []).flatMap(({ name }) => {
      const attachment = this.attachments[name]
      return attachment ? [[name, attachment] as const] : []
    })
    return given.length > 0 ? Object.fromEntries(given) : undefined
  }

  setWindow(window: WindowChoice | undefined): void {
    this.polygon = window?.kind === 'polygon' ? window : undefined
    if (window?.kind === 'rectangle' && window.bounds) this.rectangle = { bounds: window.bounds }
  }

  ask(offer: Offer | undefined): void {
    this.offer = offer
    this.model = offer?.model
    this.options = offer ? { ...defaultsOf(offer.model.options), ...offer.question.options } : {}
    // A role that was left without a column can be guessed again for a question that needs it.
    const needed = offer ? openRoles(offer.model, offer.question).filter(({ required }) => required) : []
    this.columns = Object.fromEntries(
      Object.entries(this.columns).filter(
        ([name, names]) => names.length > 0 || !needed.some(({ role }) => role === name),
      ),
    )
  }

  /** The chosen question follows the options, so that an analysis is never named for one that it does not ask. */
  setOptions(options: Options, offers: Offer[]): void {
    this.options = options
    if (!this.model) return
    // The present question goes first, to win a tie.
    this.offer = offerAskedBy(this.offer ? [this.offer, ...offers] : offers, this.model.id, options)
  }

  setRole(role: Role, columns: string[]): void {
    this.columns = { ...this.columns, [role]: columns }
  }

  load(name: string, recipe: Recipe, offers: Offer[]): void {
    const ofModel = offers.filter(({ model }) => model.id === recipe.model)
    if (ofModel.length === 0) return
    this.model = ofModel[0].model
    this.offer = ofModel.find(({ question }) => name.startsWith(question.text))
    this.setOptions({ ...defaultsOf(this.model.options), ...recipe.options }, offers)
    this.run = shownValues(RUN_FORM, recipe.run)
    // Nothing may be guessed for a role that the analysis did without.
    const unused = openRoles(this.model, undefined).map(({ role }) => [role, []])
    this.columns = { ...Object.fromEntries(unused), ...recipe.reading.columns }
    this.attachments = recipe.attachments ?? {}
    this.setWindow(recipe.reading.window)
  }
}
