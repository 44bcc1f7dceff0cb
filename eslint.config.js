import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import globals from 'globals'
import ts from 'typescript-eslint'

/** Each layer may import from the layers after it, and from the contract. */
const layers = [
  ['hosts'],
  ['service'],
  ['jobs', 'project', 'export'],
  ['models', 'import'],
  ['inference', 'geometry'],
  ['numerics'],
  ['contract'],
]
const families = ['groups', 'intervals', 'patterns', 'regression', 'survival']
const pureLayers = ['models', 'inference', 'geometry', 'numerics', 'contract']

const noNode = { regex: '^node:', message: 'This code is pure: no files, clock or process.' }
const noElectron = {
  regex: '^electron$',
  allowTypeImports: true,
  message: 'Importing electron in plain Node starts its download. Use `import type` and pass the objects in.',
}

function restrictImports(files, patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } }
}

function patternsOf(layer) {
  const depth = layers.findIndex((peers) => peers.includes(layer))
  const outside = layer === 'export' ? ['src-renderer'] : ['src-renderer', 'src-figures']
  const forbidden = [...layers.slice(0, depth + 1).flat(), ...outside].filter((name) => name !== layer)
  const upwards = {
    regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
    message: `Imports point one way: ${layer} may use only the layers below it.`,
  }
  return [upwards, noElectron, ...(pureLayers.includes(layer) ? [noNode] : [])]
}

function noFamilyIn(names) {
  return {
    regex: `^(\\.\\.?/)+(models/)?(${names.join('|')})/`,
    message: 'A family of models stands alone. Put what two families share directly in src-main/models.',
  }
}

const importDirection = [
  ...layers.flat().map((layer) => restrictImports([`src-main/${layer}/**`], patternsOf(layer))),
  ...families.map((family) =>
    restrictImports(
      [`src-main/models/${family}/**`],
      [...patternsOf('models'), noFamilyIn(families.filter((other) => other !== family))],
    ),
  ),
  {
    ...restrictImports(['src-main/models/*.ts'], [...patternsOf('models'), noFamilyIn(families)]),
    ignores: ['src-main/models/registry.ts'],
  },
]

export default ts.config(
  { ignores: ['dist', 'release', '**/generated', 'test/fixtures'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['src-renderer/**', 'test/e2e/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src-main/**/*.ts', 'src-figures/**/*.ts', 'src-renderer/**/*.ts', 'scripts/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
      'no-restricted-syntax': [
        'error',
        {
          selector: "ExpressionStatement > CallExpression[callee.object.name='fc'][callee.property.name='assert']",
          message: 'Await it, or the test passes whatever the property does.',
        },
      ],
    },
  },
  {
    files: [...pureLayers.map((layer) => `src-main/${layer}/**`), 'src-figures/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use the seeded Rng.' },
        { object: 'Date', property: 'now', message: 'Models are pure: no clock.' },
      ],
    },
  },
  ...importDirection,
  restrictImports(['src-main/hosts/electron/main.ts', 'src-main/hosts/electron/preload.ts'], []),
  restrictImports(
    ['src-figures/**'],
    [
      {
        regex: 'src-main/(?!contract/)|src-renderer/|^(svelte|leaflet)',
        message: 'Figures are drawn both in the page and outside it, so they use only the contract.',
      },
      noNode,
      noElectron,
    ],
  ),
  restrictImports(
    ['src-renderer/**'],
    [
      { regex: 'src-main/(?!contract/)', message: 'The page uses nothing of src-main but the contract.' },
      noNode,
      noElectron,
    ],
  ),
)
