/** Which questions most people ask, and the headings of the rest. A model that is not named here is offered last. */
import type { DatasetKind, Role } from '../../src-main/contract/reading.ts'

export interface Common {
  model: string
  /** Its place among the model's questions, if not the first. */
  question?: number
  /** It is in sight only when a column's name suggests this role, which the form then requires. */
  about?: Role
}

const HOT_SPOTS = { model: 'pattern-summaries' }
const NEAR_REPEATS = { model: 'near-repeat' }

/** The likeliest first. Those that do not apply to a dataset make way for the next. */
export const COMMON: Record<DatasetKind, Common[]> = {
  intervals: [
    ...[0, 1, 2].map((question) => ({ model: 'aoristic-curve', question })),
    HOT_SPOTS,
    NEAR_REPEATS,
    { model: 'aoristic' },
    { model: 'aoristic-weights', question: 2 },
  ],
  points: [
    { model: 'voronoi-intensity' },
    HOT_SPOTS,
    { model: 'mark-dependence', about: 'mark' },
    NEAR_REPEATS,
    { model: 'anisotropic-cluster' },
  ],
  survival: [
    { model: 'step-hazard', question: 1, about: 'group' },
    { model: 'step-hazard' },
    { model: 'survival-summaries' },
    { model: 'time-varying-effect' },
    { model: 'gp-survival', question: 1 },
  ],
  regions: [],
  table: [{ model: 'shared-mixture', question: 1 }, { model: 'ordered-densities' }, { model: 'ordinal-monotone' }],
}

/** The examples on the start page: one for each kind of data, quick and with a plain answer. */
export const FIRST_EXAMPLES = ['aoristic-curve', 'pattern-summaries', 'step-hazard', 'ordered-densities']

export const TOPICS: Record<string, string[]> = {
  'When events happen': ['aoristic-curve', 'aoristic-weights', 'aoristic'],
  'Where events happen': ['voronoi-intensity', 'pattern-summaries', 'near-repeat', 'anisotropic-cluster'],
  'Sizes and other marks': ['mark-dependence', 'mark-kriging', 'intensity-marks', 'local-rate-size'],
  'Simulated patterns': ['perfect-simulation'],
  'Survival in groups': [
    'survival-summaries',
    'beta-stacy',
    'ordered-survival',
    'paired-hazard-mixture',
    'semi-competing-risks',
  ],
  'Risk over time': ['step-hazard', 'monotone-hazard', 'bathtub-hazard', 'hazard-mixture'],
  'What changes the risk': ['time-varying-effect', 'logistic-risk', 'gp-survival'],
  'Groups and clusters': ['shared-mixture', 'ordered-densities', 'full-range-mixture'],
  'What drives a response': ['ordinal-monotone', 'spatial-monotone', 'qtl-mapping'],
}

const OTHER = 'Other questions'

/** The items under the headings of their models, in the order of the headings. */
export function byTopic<Item>(items: Item[], modelOf: (item: Item) => string): [topic: string, items: Item[]][] {
  const topics = Object.keys(TOPICS)
  const groups = Map.groupBy(items, (item) => topics.find((topic) => TOPICS[topic].includes(modelOf(item))) ?? OTHER)
  return [...topics, OTHER].flatMap((topic) => (groups.has(topic) ? [[topic, groups.get(topic) ?? []]] : []))
}
